/* A card that shows one reading: its value, its minimum, its maximum and a small plot. A value
 * outside its limits is red, and an outdated value is grey. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_READING_CARD (mux_reading_card_get_type())
G_DECLARE_FINAL_TYPE(MuxReadingCard, mux_reading_card, MUX, READING_CARD, GtkBox)

/* Returns a small card, for the list of pinned readings. */
GtkWidget *mux_reading_card_new(MuxReadings *readings, const MuxShownReading *reading);
/* Returns a large card, for the page of the device `model`. If the page shows an earlier moment,
 * the card shows the value of that moment. */
GtkWidget *mux_reading_card_new_large(MuxReadings *readings, MuxDeviceModel *model,
                                      const MuxField *field);
