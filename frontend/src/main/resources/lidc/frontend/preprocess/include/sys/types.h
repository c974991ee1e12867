#pragma once
#include <bits/intn.h>
#include <bits/size.h>
#include <bits/time.h>

typedef long ssize_t;
typedef long off_t;
typedef unsigned int mode_t;
typedef int pid_t;
typedef unsigned short ushort;
typedef unsigned int uint;
typedef unsigned long ulong;
