#include "status/meters.h"

#include "status/reading-card.h"

#define COLUMNS 2

GtkWidget *mux_meters_new(MuxReadings *readings, MuxDeviceModel *model)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && MUX_IS_DEVICE_MODEL(model), NULL);
    const MuxChip *chip = mux_device_model_get_shown_device(model)->chip;
    if (chip->n_blocks)
        return NULL;
    GtkGrid *grid = NULL;
    int count = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!mux_field_is_measured(field))
            continue;
        if (!grid)
            grid = g_object_new(GTK_TYPE_GRID, "css-name", "meters", "column-homogeneous", TRUE,
                                "row-spacing", 10, "column-spacing", 10, NULL);
        gtk_grid_attach(grid, mux_reading_card_new_large(readings, model, field), count % COLUMNS,
                        count / COLUMNS, 1, 1);
        count++;
    }
    return GTK_WIDGET(grid);
}
