/* Lines from another program, as a holder and as its client read them. */
#include "fuzz.h"

#include "share/requests.h"

static void ignore_entry(const MuxEntry *entry, void *data)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *line = g_strndup((const char *)data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonObject) message = mux_parse_json_line(line, strcspn(line, "\n"), 1000, &error);
    fuzz_check_result(message != NULL, error);
    /* A chip's path would make it open files of this machine. */
    if (!message || strchr(line, '/') || strstr(line, "\\u002"))
        return 0;
    MuxUnpacker unpacker = { fuzz_catalog() };
    g_auto(MuxUnpackedRequest) unpacked = { 0 };
    g_auto(MuxReply) reply = { 0 };
    mux_unpack_request(&unpacker, message, &unpacked);
    if (mux_unpacker_finish(&unpacker, NULL)) {
        g_autoptr(GString) again = g_string_new("{");
        mux_pack_request(again, &unpacked.request);
        g_string_append_c(again, '}');
        g_autoptr(JsonObject) same = mux_parse_json_line(again->str, again->len, SIZE_MAX, NULL);
        g_assert_nonnull(same);
    }
    mux_unpack_reply(&unpacker, message, &reply);
    mux_unpack_entry(&unpacker, message, ignore_entry, NULL);
    mux_unpacker_clear(&unpacker);
    return 0;
}
