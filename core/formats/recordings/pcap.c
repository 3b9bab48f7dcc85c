/* Reads pcap and pcapng files with link type 209 (Linux I²C). Each packet is one message: a bus
 * number, big-endian flags, the address byte and the data. A packet has no acknowledge and no
 * STOP. */
#include "formats/input/events.h"
#include "formats/recordings/recordings.h"

#include <inttypes.h>
#include <pcap/pcap.h>
#include <unistd.h>

#define LINKTYPE_I2C_LINUX 209
#define EVENT_BUS 0x80
#define LAST_SECOND INT64_C(4000000000)

enum { BUS = 0, LAST_FLAGS = 4, ADDRESS, DATA };

static void read_packet(MuxBusEvents *events, const struct pcap_pkthdr *header,
                        const uint8_t *packet)
{
    char bus[16];
    g_snprintf(bus, sizeof bus, "i2c-%u", packet[BUS]);
    if (!mux_events_select_bus(events, bus))
        return;
    g_autoptr(MuxTxn) txn = mux_txn_new();
    txn->stop_unknown = true;
    txn->time_unknown = header->ts.tv_sec < 0 || header->ts.tv_sec > LAST_SECOND;
    if (!txn->time_unknown)
        txn->time_ns = header->ts.tv_sec * INT64_C(1000000000) + header->ts.tv_usec;
    const bool read = (packet[LAST_FLAGS] | packet[ADDRESS]) & 1;
    mux_txn_add(txn, packet[ADDRESS] >> 1, read, packet + DATA, header->caplen - DATA);
    const bool is_short = header->caplen < header->len;
    mux_events_add_whole_txn(events, txn, is_short ? "Only the first bytes were captured" : NULL);
    if (is_short && !read)
        mux_events_add_gap(events, "The rest of that write was not captured");
}

static void read_packets(MuxBusEvents *events, pcap_t *capture)
{
    MuxInfile *input = mux_events_get_input(events);
    struct pcap_pkthdr *header = NULL;
    const uint8_t *packet = NULL;
    for (uint64_t number = 1;; number++) {
        if (number % 256 == 1 &&
            !mux_infile_report_progress(input,
                                        (double)ftello(pcap_file(capture)) / (double)input->size))
            return;
        const int status = pcap_next_ex(capture, &header, &packet);
        if (status == PCAP_ERROR_BREAK)
            return;
        const bool is_event = status == 1 && header->caplen && packet[BUS] & EVENT_BUS;
        if (status != 1 || (!is_event && header->caplen < DATA)) {
            mux_infile_fail(input, 0, "packet %" PRIu64 " is damaged: %s\nCopy the file again.",
                            number,
                            status == 1 ? "the packet has no address" : pcap_geterr(capture));
            return;
        }
        if (!is_event)
            read_packet(events, header, packet);
    }
}

static void read_capture(MuxBusEvents *events, void *data)
{
    MuxInfile *input = mux_events_get_input(events);
    char cause[PCAP_ERRBUF_SIZE] = "too many files are open";
    lseek(input->fd, 0, SEEK_SET);
    const int fd = dup(input->fd);
    FILE *file = fd < 0 ? NULL : fdopen(fd, "rb");
    pcap_t *capture =
        file ? pcap_fopen_offline_with_tstamp_precision(file, PCAP_TSTAMP_PRECISION_NANO, cause)
             : NULL;
    if (!capture) {
        mux_infile_fail(input, 0, "the capture is damaged: %s\nCopy the file again.", cause);
        if (file)
            fclose(file);
        return;
    }
    const int link = pcap_datalink(capture);
    if (link == LINKTYPE_I2C_LINUX)
        read_packets(events, capture);
    else
        mux_infile_fail(input, 0,
                        "this is a capture of %s, not of I²C\n"
                        "Only a pcap file of Linux I²C traffic (link type 209) can be opened.",
                        pcap_datalink_val_to_description_or_dlt(link));
    pcap_close(capture);
}

static void read_file(MuxInfile *input)
{
    mux_events_read(input, MUX_ADDRESSES_7_BIT, read_capture, NULL);
}

const MuxReader mux_pcap_reader = {
    .id = "pcap",
    .name = "pcap or pcapng",
    .magics = (const char *const[]){ "\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1",
                                     "\xa1\xb2\x3c\x4d", "\n\r\r\n", NULL },
    .read = read_file,
};
