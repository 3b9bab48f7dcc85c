#include "suite.h"

#include "formats/scripts/script.h"

static char *print_batch(const GPtrArray *batch)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < batch->len; i++)
        mux_txn_print(batch->pdata[i], i ? g_string_append(text, "; ") : text);
    return g_string_free(text, FALSE);
}

static void test_lines(void)
{
    static const char *const cases[][2] = {
        { "w1@0x4a 0x0e r1", "w1@0x4a 0x0e r1" },
        { "w0@0x4a", "w0@0x4a" },
        { "W2@0X4A 6 0X1F", "w2@0x4a 0x06 0x1f" },
        { "w1@74 010", "w1@0x4a 0x08" },
        { "w2@94h 1Fh 0b101", "w2@0x4a 0x1f 0x05" },
        { "r2@0x94 r1@0x49 r1", "r2@0x4a r1@0x49 r1" },
        { "w4@0x50 0 0xfe+", "w4@0x50 0x00 0xfe 0xff 0x00" },
        { "w3@0x50 1-", "w3@0x50 0x01 0x00 0xff" },
        { "w3@0x50 7= r1", "w3@0x50 0x07 0x07 0x07 r1" },
        { "w3@0x50 0p", "w3@0x50 0x00 0x50 0xb0" },
        { "\tw1@0x4a\u00a0 1  # it's one", "w1@0x4a 0x01" },
        { "sudo /usr/sbin/i2ctransfer -y -f \"my bus\" r1@0x4a", "r1@0x4a" },
        { "i2cset -y 1 0x4a 0x06 0x18", "w2@0x4a 0x06 0x18" },
        { "i2cset -y 1 0x4a 0x06", "w1@0x4a 0x06" },
        { "i2cset -y 1 0x4a 6 0x1234 w", "w3@0x4a 0x06 0x34 0x12" },
        { "i2cset -y 1 0x4a 6 1 2 s", "w4@0x4a 0x06 0x02 0x01 0x02" },
        { "i2cget -y 1 0x4a", "r1@0x4a" },
        { "i2cget -y 0x0a 0x4a", "r1@0x4a" },
        { "i2cget -y 1 0x4a 6 i 4", "w1@0x4a 0x06 r4" },
        { "i2cget -y 1 0x4a 6 c", "w1@0x4a 0x06; r1@0x4a" },
        { "w2@0x4a \\\n  1 2\nr1@0x4a", "w2@0x4a 0x01 0x02; r1@0x4a" },
        { "i2ctransfer -y -a 7 w1@0x00 0x06", "w1@0x00 0x06" },
        { "set='i2cset -y 1'; a=0x4a\n$set \"$a\" 6 ${v:-0x18} >/dev/null 2>&1 && $set $a 7",
          "w2@0x4a 0x06 0x18; w1@0x4a 0x07" },
        { "export R=6\nR=0x0$R\nw1@0x4a $R\nexit 0\nreboot", "w1@0x4a 0x06" },
        { "echo 'a `b` $(c) # d'\nr1@0x4a", "r1@0x4a" },
        { "Notes\n##G##\n:T:\n1A 1A5B 22 ; wide\nEnd\nMore notes", "w3@0x0d 0x1a 0x5b 0x22" },
        { "98 F4 80\n42 0f 00", "w2@0x4c 0xf4 0x80; w2@0x21 0x0f 0x00" },
        { "I i2cfast\nw 30 00\n\n>01 02 # c\n> 03\nr 31 00 10",
          "w4@0x18 0x00 0x01 0x02 0x03; w1@0x18 0x00 r16" },
        { "<?xml version='1.0'?><adapter><i2c_write addr='0x4a' count='1' radix='16' nostop='1'>"
          "0x0e</i2c_write><i2c_free_bus/><i2c_read addr='0x4a' count='1'/></adapter>",
          "w1@0x4a 0x0e; r1@0x4a" },
        { "#!/bin/sh\nset -e\nBUS=\"${1:?a bus}\"\ni2cget -y \"$BUS\" 0x4a\n", "r1@0x4a" },
        { "A=1\nA=2 B=$A\nexport A=3 C=$A B\nw3@0x4a $A $B $C", "w3@0x4a 0x03 0x02 0x02" },
        { "echo step#1; i2cget -y 1 0x4a#one", "r1@0x4a" },
        { "echo a \\ \nr1@0x4a\necho \\ # b\nr2@0x4a\necho \\\nr3@0x4a", "r1@0x4a; r2@0x4a" },
        { "w2@0x4a \\ # c\n1 2", "w2@0x4a 0x01 0x02" },
        { "set +e\n/bin/sleep 1\n$ sudo busybox i2cget –y 0x1 0x4a", "r1@0x4a" },
        { "i2cset -y -r 1 0x4a 6 0x1234 w", "w3@0x4a 0x06 0x34 0x12; w1@0x4a 0x06 r2" },
        { "i2cset -yr 1 0x70 4", "w1@0x70 0x04; r1@0x70" },
        { "\033[1;32m94 06 18\033[0m ; as i2cset would", "w2@0x4a 0x06 0x18" },
        { ":T:\n94 06 18\nEnd\n10 Dec 2020: first version", "w2@0x4a 0x06 0x18" },
        { "; from i2cset lines\nw 94 06 18\nDelay 5", "w2@0x4a 0x06 0x18" },
        { "<!-- made from\nw 94 06 18\n-->\n<aardvark><spi_bitrate khz='1'/>"
          "<i2c_read addr='0x4a' count='1'/></aardvark>",
          "r1@0x4a" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(MuxScript) script = mux_script_parse(cases[i][0], "s", NULL, &error);
        g_autofree char *text = script ? print_batch(script->batch) : g_strdup(error->message);
        ASSERT_TEXT(text, cases[i][1]);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        { "w1 0", "s:1: the first message, w1, has no address" },
        { "\n\nw2@0x4a 1", "s:3: w2@0x4a needs 2 bytes, but the line has 1" },
        { "w2@0x4a 1 r1", "needs 2 bytes" },
        { "w1@0x4a 1 2", "one byte too many" },
        { "w3@0x4a 1+ 2", "one byte too many" },
        { "r1@0x4a 2", "a read takes no bytes" },
        { "w1@0x4a 256", "\"256\" is not a byte" },
        { "w1@0x4a 4a", "\"4a\" is not a byte" },
        { "w1@0x4a 08", "\"08\" is not a byte" },
        { "w1@0x4a -1", "is not a byte" },
        { "w1@0x4a 0x", "is not a byte" },
        { "w1@0x4a 1==", "is not a byte" },
        { "w1@0x4a 4294967297", "is not a byte" },
        { "r65536@0x4a", "a length from 0 to 65535" },
        { "r@0x4a", "a length from" },
        { "r?@0x4a", "lets the chip choose the length of the read (an SMBus block read)" },
        { "r1@0x100", "s:1: " },
        { "r1@", "s:1: " },
        { "r", "needs a length" },
        { "route", "an I²C message" },
        { "''", "an I²C message" },
        { "\033[2Jr1@0x4a", "control character, 0x1b" },
        { "x××××××××××××××××××××××××", "an I²C message" },
        { "sudo", "an I²C message" },
        { "r1@0x4a \"", "left open" },
        { "r1@0x4a; r1@0x4b", "s:1: " },
        { "i2cset -y -m 0x0f 1 0x4a 6 1", "option -m is not supported" },
        { "i2cset -y 1 0x4a 6 1 bp", "the mode \"bp\"" },
        { "i2cset -y 1 0x4a 6 1 2", "too few or too many" },
        { "i2cset -y 1 0x4a 6 w", "too few or too many" },
        { "i2cset -y 1", "too few or too many" },
        { "i2cget -y 1", "arguments are wrong" },
        { "i2cget -y 1 0x4a 6 i 33", "arguments are wrong" },
        { "i2ctransfer -y r1@0x4a", "command names no bus" },
        { "i2cget -y 1 0x4a\ni2cget -y 2 0x4a", "s:2: this line is for bus 2" },
        { "i2cget -y $BUS 0x4a\nBUS=2\ni2cget -y $BUS 0x4a", "s:3: this line is for bus 2" },
        { "i2ctransfer -y 7 w1@0x00 0x06", "general call" },
        { "i2ctransfer -y 7 w1@0x4a 0 r1@0x78", "add -a" },
        { "i2cset -y 7 0x07 0", "add -a" },
        { "i2cget -y -a 7 0x94", "7-bit address" },
        { "i2cset -y 7 4Ah 0", "7-bit address" },
        { "r1@0x4a\nfor i in 1 2; do\ndone", "s:2: a loop needs a shell" },
        { "if true; then", "s:1: a condition needs a shell" },
        { "A=`cat a`", "s:1: a backtick" },
        { "echo \"$(reboot)\"", "s:1: $(...) needs a shell" },
        { "A=(1 2)", "an array" },
        { "i2cget -y 1 0x4a | cat", "| needs a shell" },
        { "echo 1 > /sys/class/gpio/gpio4/value", "writing to a file" },
        { "\nsudo modprobe i2c-dev",
          "s:2: \"modprobe\" is neither an I²C message nor a command that muxbench knows" },
        { "i2cset -y 1 0x4a 6 $1", "$1 has no value" },
        { "A=0x4a\ni2cget -y 1 ${A#0x}", "s:2: this kind of ${...}" },
        { "A=1 i2cget -y 1 0x4a", "after an assignment" },
        { "4a 06 18", "an I²C message" },
        { "4a 06 18", "put a line :TITLE:" },
        { "i2cset -y 0x4a 0x10 0x01", "i2cset command names no bus" },
        { "i2cget -y 0x4a 0x10", "i2cget command names no bus" },
        { "i2cset -y 1 0x4a 6 ff", "\"ff\" is not a byte" },
        { "i2cset -y -r 1 0x4a 6 1 2 i", "the mode \"i\"" },
        { "i2cget -y -r 1 0x4a 6", "option -r is not supported" },
        { "i2cget -y 1 0x4a || true", "|| needs a shell" },
        { "export A+=1", "this kind of assignment" },
        { "set -- 0x4a", "an I²C message" },
        { "for a in 1; do i2cget -y 1 0x4a; done\nend", "s:1: a loop" },
        { "94 O6 18\n:a:\n94 06 19", "holds 2 scripts" },
        { ":a:\n4B 06 18", "s:2: 4B is odd" },
        { ":a:\n94 06 18 video", "s:2: this line is not an address" },
        { "9G 06 18 ;\n94 06 18 ;", "s:1: \"9G\" is not a hexadecimal byte" },
        { ":a:\n94 06 18\nEnd\n94 06 19", "holds 2 scripts" },
        { "w 94 06 118", "\"118\" is not a hexadecimal byte" },
        { "w 94 06\n# c\n> 1 zz", "s:3: \"zz\"" },
        { "w 94 06\nd 1\n> 18", "s:3: a line that starts with >" },
        { "w 94 06\nf 94 0e 1xxxxxxx", "s:2: the command f waits for a flag" },
        { "i spi8\nw 00 06 18", "s:1: the interface \"spi8\" is not I2C" },
        { "<aardvark>\n<spi_write count='1'>0</spi_write>", "s:2: <spi_write> is not supported" },
        { "<aardvark>\n<i2c_write addr='1' count='2' radix='16'>0</i2c_write>\n</aardvark>",
          "s:2: the count is 2, but the write has 1" },
        { "<aardvark><i2c_read addr='0x94' count='1'/></aardvark>",
          "in addr: the number 0x94 is too large" },
        { "<aardvark><i2c_read addr='1' count='1' ten_bit_addr='1'/>", "ten_bit_addr is not" },
        { "<aardvark><i2c_write addr='1' count='1'>10</i2c_write>", "has no radix" },
        { "<aardvark><i2c_read addr='1' count='1' nostop='1'/><sleep ms='1'/>\n"
          "<i2c_read addr='1' count='1'/></aardvark>",
          "s:2: a sleep comes before" },
        { "<aardvark>\n<i2c_read addr='1' count='1'/>", "s:2: the XML is damaged" },
        { "sleep", "a pause must be a time" },
        { "sleep -1", "a pause must be" },
        { "sleep nan", "a pause must be" },
        { "sleep 0,5", "a pause must be" },
        { "sleep 3000\nsleep 3000", "s:2: a pause must be" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(MuxScript) script = mux_script_parse(cases[i][0], "s", NULL, &error);
        ASSERT_HAS(script ? cases[i][0] : error->message, cases[i][1]);
        CU_ASSERT(g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT) &&
                  strchr(error->message, '\n') && g_utf8_validate(error->message, -1, NULL));
    }
}

static void test_sleeps_and_line_numbers(void)
{
    g_autoptr(MuxScript) script = mux_script_parse(
        "# one\nr1@0x4a\nsleep 0.07\nsleep 4 ms;usleep 1000\nw1@0x4a \\\n0\n\nr1@0x4a\nsleep 2s",
        "s", NULL, NULL);
    CU_ASSERT_FATAL(script && script->batch->len == 3);
    static const uint32_t lines[] = { 2, 5, 8 }, waits[] = { 0, 75000, 0 };
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        CU_ASSERT_EQUAL(g_array_index(script->steps, MuxScriptStep, i).line, lines[i]);
        CU_ASSERT_EQUAL(((const MuxTxn *)script->batch->pdata[i])->wait_us, waits[i]);
    }
    CU_ASSERT_EQUAL(script->end_wait_us, 2000000);
}

static void test_sections(void)
{
    static const char text[] = "##A##\n:One:\n94 00 01 ;\nEnd\n:Two:\nnonsense\n"
                               "##B##\n:Two:\n94 00 03 ;\n:Last:\n94 00 04 ;\n";
    g_auto(GStrv) titles = mux_script_list_sections(text);
    g_autofree char *joined = g_strjoinv("|", titles);
    ASSERT_TEXT(joined, "One|Two (line 5)|Two (line 8)|Last");
    static const char *const cases[][2] = {
        { "one", "0x00 0x01" },      { ":Last:", "0x00 0x04" }, { "Two (line 8)", "0x00 0x03" },
        { "3", "0x00 0x03" },        { "2", "s:6: " },          { "Two", "no script called" },
        { "5", "no script called" }, { NULL, "  4  Last" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(MuxScript) script = mux_script_parse(text, "s", cases[i][0], &error);
        g_autofree char *result = script ? print_batch(script->batch) : g_strdup(error->message);
        ASSERT_HAS(result, cases[i][1]);
        CU_ASSERT(!script || script->batch->len == 1);
    }
}

static void test_notes(void)
{
    static const char *const cases[][2] = {
        { "w1@4Ah 0", "0x25; for the 7-bit address, write 0x4a" },
        { "w1@0x0a4 0", "0x52, and not as a 10-bit" },
        { "\nr1@48\nr1@48", "s:2: the address 48 was read as decimal, which is 0x30" },
        { "r1@050", "octal, which is 0x28" },
        { "w 30 00 00\nw 30 01 01", "30 was read as 0x18" },
        { "<aardvark><i2c_read addr='50' count='1'/></aardvark>", "decimal, which is 0x32" },
        { "<aardvark>\ni2c_read addr='8' count='1'/></aardvark>", "s:2: the text before this tag" },
        { "w 94 06 18; w 94 07 00", "s:1: this line seems to have a second command" },
        { "w 94 06 18; d 10", "s:1: this line seems to have a second command" },
        { ":T:\n94 06 18 ; video 94 07 00 ; audio",
          "s:2: this line seems to have a second command" },
        { ":T: 94 06 18 ; video\nEnd", "s:1: this line seems to have a second command" },
        { "# w 94 06 18\nw 94 06 19 # was 94 06 18", NULL },
        { "r1@0x4a\nexit\nr2@0x4a", "s:2: the lines after exit" },
        { "r1@0x4a\nexit 0\n\n", NULL },
        { "r1@0x4a r1@94h r1@0x94 r1@0x04a r1@8", NULL },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxScript) script = mux_script_parse(cases[i][0], "s", NULL, NULL);
        CU_ASSERT_FATAL(script && script->notes->len == (cases[i][1] != NULL));
        if (cases[i][1])
            ASSERT_HAS(script->notes->pdata[0], cases[i][1]);
    }
}

static void test_read_back(void)
{
    static const char *const cases[][2] = {
        { "i2cset -y -r 1 0x4a 6 0x18", "Value 0x18 written, readback matched\n" },
        { "i2cset -y -r 1 0x70 4", "Warning - data mismatch - wrote 0x04, read back 0x18\n" },
        { "i2cset -y -r 1 0x4a 6 0x1800 w",
          "Warning - data mismatch - wrote 0x1800, read back 0x0018\n" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MuxScript) script = mux_script_parse(cases[i][0], "s", NULL, NULL);
        CU_ASSERT_FATAL(script && script->batch->len == 2);
        MuxTxn *read = script->batch->pdata[1];
        read->outcome = MUX_OUTCOME_DONE;
        read->messages[read->n_messages - 1].data[0] = 0x18;
        g_autoptr(GString) out = g_string_new(NULL);
        mux_script_print_result(script, 1, read, out);
        ASSERT_TEXT(out->str, cases[i][1]);
    }
}

static void test_one_line_is_one_transaction(void)
{
    static const char *const refused[] = { "", "# only", "r1@0x4a\nr1", "i2cget -y 1 0x4a 6 c" };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
        CU_ASSERT_PTR_NULL(mux_script_parse_words((const char *[]){ refused[i], NULL }, NULL));
    g_autoptr(MuxScript) script =
        mux_script_parse_words((const char *[]){ "i2cget -y 1 0x4a 6\n", NULL }, NULL);
    CU_ASSERT(script && ((const MuxTxn *)script->batch->pdata[0])->n_messages == 2);
}

static void test_a_small_file_cannot_fill_the_memory(void)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 2000; i++)
        g_string_append(text, "r65535@0x4a\n");
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL_FATAL(mux_script_parse(text->str, "s", NULL, &error));
    ASSERT_HAS(error->message, "s:1025: a script may hold at most");
}

const CU_TestInfo tests[] = {
    { "lines", test_lines },
    { "refusals", test_refusals },
    { "sleeps and line numbers", test_sleeps_and_line_numbers },
    { "sections", test_sections },
    { "notes", test_notes },
    { "read back", test_read_back },
    { "one line is one transaction", test_one_line_is_one_transaction },
    { "a small file cannot fill the memory", test_a_small_file_cannot_fill_the_memory },
    CU_TEST_INFO_NULL,
};
