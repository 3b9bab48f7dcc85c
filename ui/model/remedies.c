/* Some error messages from the core tell the user to run a muxctl command or to use a flag. This
 * file has a rule for each, which replaces that advice with the way to do it in the window.
 * tests/e2e/window/test_window_wording.py finds every such message in the source, and fails if one
 * has no rule here. */
#include "model/remedies.h"

typedef struct {
    const char *pattern;     /* a regular expression; "." does not match a line break */
    const char *replacement; /* the new text; \1 stands for the pattern's first group */
} Rule;

/* The rules, in the order in which they are applied. */
static const Rule rules[] = {
    /* Devices */
    { "Check the address and --via\\.", "Check the address and the switch channel." },
    { "remove (it|the old device first): muxctl devices remove .*",
      "choose Remove from the Bench in its menu." },
    { "and add it again: muxctl devices remove .*", "and add it again." },
    { "take it off the list: muxctl devices remove .*", "add another device at its address." },
    { "Say which chip it is, as in --via .*", "Add the bus switch first, with Add a Device." },
    { "muxctl devices shows the devices of .*", "The sidebar shows the devices." },
    { "; muxctl devices lists them", "; the sidebar lists them" },
    { "A device's name needs no --via\\.", "Choose the channel that it is behind." },
    { "To list the bus switches, run: muxctl chips bus switch",
      "Search for “bus switch” in Add a Device." },
    { "muxctl chips lists the ids", "Add a Device lists the chips" },
    { "muxctl matrix .*shows (the channels|their ids)\\.", "The device's page shows what it has." },
    { "off, or give --via\\.", "off." },

    /* Settings */
    { "To restore (its|their) settings, run muxctl resend.*",
      "To restore \\1 settings, choose Send Everything Again. To keep the power-on settings "
      "instead, choose The Board Was Power-Cycled." },
    { "muxctl action .* shows whether .*",
      "If the chip can reset itself, its page has a button for that." },
    { "Use muxctl set, or muxctl reset .*", "Change a setting, or choose Reset to Power-On." },
    { "Use muxctl set, or muxctl preset apply\\.", "Change a setting, or load a preset." },
    { "Find it with muxctl place", "Place the signal in Status" },
    { "Place it on a real board, or forget it with \"muxctl .*", "Place it on a real board." },
    { "(selected but blocked: .*\n)Add ", "\\1Also choose " },

    { "muxctl dump saves them, and .*", "Its page can save them to a file, and program them." },

    /* Boards and presets */
    { "Name that board, or close it first with muxctl .*", "Choose Close Board first." },
    { "close (the board|it) with muxctl board close", "choose Close Board" },
    { ",? with --board FILE, or in the window", " with Open Board" },
    { ",? with --board FILE", " with Open Board" },
    { "Release them first, with muxctl .*", "Choose Release the Pins first." },
    { "Send it with muxctl preset apply", "Choose Open to preview it" },
    { "muxctl board save writes", "Save Devices as a Board writes" },
    { "Name (.*) in the same command, or add --force\\.", "Change \\1 first." },
    { ", and export that: muxctl sequence .*", " instead." },
    { "See muxctl preset list\\.", "The sidebar lists the presets." },

    /* Files */
    { ", so leave out --bus\\.", "." },
    { "Choose another with --bus NAME", "Choose another in How to Read the File" },
    { "Say which with --addresses .*", "Say which in How to Read the File." },
    { "with --glitch (\\S+)ns\\.", "in How to Read the File: choose spikes of up to \\1 ns." },
    { "add --glitch 0\\.", "choose to ignore no spikes in How to Read the File." },
    { "Check --addresses", "Check the addresses in How to Read the File" },
    { "--addresses 8 is ignored", "the choice of 8-bit addresses is ignored" },
    { "with muxctl log --scl CHANNEL --sda CHANNEL", "in How to Read the File" },
    { "Name its one chip with --chip CHIP@ADDRESS, or put", "Put" },
    { "\\(name the switch: muxctl .*\\)", "(add the switch as a device)" },
    { "Choose one with --section, by its title or its number:",
      "Save one of these in a file of its own:" },
    { "Name exactly one chip: --chip .*",
      "Add its chip with Add a Device, or plain registers if it has no description." },
    { ": leave out --section\\.", "." },
    { ", unless --keep-going is given", "" },

    /* Adapters */
    { "'?muxctl adapters'? (then )?lists", "the adapter menu \\1lists" },
    { "\nthe adapter menu", "\nThe adapter menu" },
    { "Wait for the clock with --stretch, or with the same choice in the window",
      "Choose Wait for Clock Stretching in the adapter menu" },
    { "Even --stretch waits", "The adapter waits" },
    { "muxctl sim show CHIP lists the inputs", "Status shows the simulated inputs" },
    { "muxctl sim fit .* puts it back\\.", "Put it back, or choose Remove from the Bench." },
};

char *mux_remedies_reword_for_window(const char *message)
{
    g_return_val_if_fail(message, NULL);
    char *text = g_utf8_make_valid(message, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(GRegex) regex =
            g_regex_new(rules[i].pattern, G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, NULL);
        g_autofree char *before = text;
        text = g_regex_replace(regex, before, -1, 0, rules[i].replacement, G_REGEX_MATCH_DEFAULT,
                               NULL);
    }
    return text;
}
