/* What a plan says about its input: how it was read, and what was in doubt. */
#ifndef GCBP_CLI_WRITE_READING_H
#define GCBP_CLI_WRITE_READING_H

#include "read/items.h"
#include "write/characters.h"

#define MESSAGE_ROOM 2048

/* Without its folder, which the reader of a plan has no use for. */
span file_name_of(const char *path);

/* Sentences on the file, its columns and unit, and the rows that were skipped. */
void put_reading(const items *input, output *out, escaper *escape, const char *between);

/* Every warning does, and the note that materials may have been mixed. */
bool belongs_on_plan(const logged_message *message);

/* The message with its place. */
span message_on_plan(const logged_message *message, bool hides_flags, char text[MESSAGE_ROOM]);

/* Each message that belongs on the plan, as a sentence that starts with "Warning:" or "Note:". */
void put_doubts(output *out, escaper *escape, bool hides_flags, const char *before, const char *after);

#endif
