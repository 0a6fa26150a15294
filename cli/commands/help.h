/* --help and --version. */
#ifndef GCBP_CLI_COMMANDS_HELP_H
#define GCBP_CLI_COMMANDS_HELP_H

#include "options/options.h"

/* The help of one command, or the overview for COMMAND_NONE. */
bool help_show(command topic);

bool help_show_version(void);

#endif
