/* <ctype.h> in the "C" locale. A test that holds gives glibc's bit for its class. */
#pragma once

static _Bool between(int c, int first, int last) { return (c >= first) & (c <= last); }
static _Bool is_letter(int c) { return between(c | 0x20, 'a', 'z'); }
static _Bool is_alphanumeric(int c) { return is_letter(c) | between(c, '0', '9'); }

int isupper(int c) { return between(c, 'A', 'Z') << 8; }
int islower(int c) { return between(c, 'a', 'z') << 9; }
int isalpha(int c) { return is_letter(c) << 10; }
int isxdigit(int c) { return (between(c, '0', '9') | between(c | 0x20, 'a', 'f')) << 12; }
int isspace(int c) { return ((c == ' ') | between(c, '\t', '\r')) << 13; }
int isprint(int c) { return between(c, ' ', '~') << 14; }
int isgraph(int c) { return between(c, '!', '~') << 15; }
int isblank(int c) { return (c == ' ') | (c == '\t'); }
int iscntrl(int c) { return (between(c, 0, 0x1f) | (c == 0x7f)) << 1; }
int ispunct(int c) { return (between(c, '!', '~') & !is_alphanumeric(c)) << 2; }
int isalnum(int c) { return is_alphanumeric(c) << 3; }

/* gcc expands this one itself, to a comparison. */
int isdigit(int c) { return between(c, '0', '9'); }

/* glibc's tables map a negative char to its byte, unless it is EOF. */
static int as_byte(int c) { return between(c, -128, -2) ? c & 0xff : c; }

int tolower(int c) { return as_byte(c) | between(c, 'A', 'Z') << 5; }
int toupper(int c) { return as_byte(c) ^ between(c, 'a', 'z') << 5; }
