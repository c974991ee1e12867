#include "nowhere.h" // error: nowhere.h
