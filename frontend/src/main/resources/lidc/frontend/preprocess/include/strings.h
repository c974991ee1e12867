#pragma once
#include <stddef.h>
void bzero(void *bytes, size_t size);
int strcasecmp(const char *left, const char *right);
int strncasecmp(const char *left, const char *right, size_t size);
int bcmp(const void *left, const void *right, size_t size);
char *index(const char *text, int character);
char *rindex(const char *text, int character);
