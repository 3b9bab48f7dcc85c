/* Lists of register writes, for a chip of each framing. They may only write to that chip. */
#include "fuzz.h"

#include "base/text.h"
#include "formats/scripts/script.h"

#define ADDRESS 0x18

static void read_for(const char *chip_id, const char *text, const char *section)
{
    g_autoptr(GError) error = NULL;
    const MuxChip *chip = mux_catalog_find(fuzz_catalog(), chip_id, &error);
    g_assert_no_error(error);
    g_autoptr(MuxDevice) device = mux_device_new(NULL, chip, &(MuxPath){ .address = ADDRESS });
    g_autoptr(MuxScript) script =
        mux_script_parse_for_device(device, text, "list", section, &error);
    fuzz_check_result(script != NULL, error);
    for (size_t i = 0; script && i < script->batch->len; i++) {
        const MuxTxn *txn = script->batch->pdata[i];
        g_assert_true(txn->n_messages == 1 && !txn->messages[0].read);
        g_assert_cmpuint(txn->messages[0].address, ==, ADDRESS);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const chips[] = { "registers", "sgtl5000", "tlv320aic3204", "wm8960" };
    g_autofree char *text = mux_text_decode(data, size, "list", NULL);
    if (!text || !mux_script_needs_device(text))
        return 0;
    g_auto(GStrv) titles = mux_script_list_sections(text);
    const char *section = titles[0] ? titles[g_strv_length(titles) - 1] : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++)
        read_for(chips[i], text, section);
    return 0;
}
