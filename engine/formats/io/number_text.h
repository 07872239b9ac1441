/* Numbers in text files, as any locale writes them. */
#pragma once

#include "engine/base/run.h"
#include "engine/formats/io/text_view.h"

/* Reads all of `word`, whose decimal mark is '.' or ','. The other mark, a space or an apostrophe may group the digits
 * in threes. "nan" and "inf" are numbers too. */
bool number_parse(Text word, char mark, double *number);

/* The same with whichever mark fits, the point first. */
bool number_parse_either(Text word, double *number);

/* For a header, whose digits no writer groups: there a comma is a decimal mark, as in 1,250. */
bool number_parse_ungrouped(Text word, double *number);

/* What the numbers of a file say about its decimal mark: the first word of each kind. Start it with zeros. */
typedef struct Marks {
  Text point, comma;                 /* These can be read one way only. */
  Text unclear_point, unclear_comma; /* Such as 1.234 and 1,234. */
} Marks;

void marks_note(Marks *marks, Text word);

/* The decimal mark, or 0 with the error set when the file mixes both. If no number settles it, a comma is taken as
 * decimal, with a warning unless the file has given another reason to expect that. */
char marks_decide(Run *run, const Marks *marks, const Text *text, const char *path, bool comma_expected);

enum { NUMBER_LONGEST = 26, NUMBER_MOST_DECIMALS = 15 };

/* Writes a short decimal that reads back as the same float, and returns its end. */
char *number_print(char *to, float value);

/* The same for a finite number that is rounded to some decimals. It leaves out zeros at the end. */
char *number_print_rounded(char *to, double value, int decimals);
