package lidc.ir.lower;

/** What has one order token, named for a memory or a function. The number tells namesakes apart. */
record OrderClass(String name, int number) {}
