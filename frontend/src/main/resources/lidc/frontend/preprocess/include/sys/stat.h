#pragma once
#include <sys/types.h>

#define S_IRWXU 0700
#define S_IRUSR 0400
#define S_IWUSR 0200
#define S_IXUSR 0100
#define S_IRWXG 070
#define S_IRGRP 040
#define S_IWGRP 020
#define S_IXGRP 010
#define S_IRWXO 07
#define S_IROTH 04
#define S_IWOTH 02
#define S_IXOTH 01

/* The layout of x86-64 Linux. */
struct stat {
  unsigned long st_dev, st_ino, st_nlink;
  mode_t st_mode;
  unsigned int st_uid, st_gid;
  unsigned long st_rdev;
  off_t st_size;
  long st_blksize, st_blocks;
  long __times[9];
};

int stat(const char *, struct stat *);
int fstat(int, struct stat *);
