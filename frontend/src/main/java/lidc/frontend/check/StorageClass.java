package lidc.frontend.check;

/** The storage-class keyword of a declaration. */
enum StorageClass {
  NONE,
  TYPEDEF,
  EXTERN,
  STATIC,
  /** {@code auto} or {@code register}. */
  AUTOMATIC
}
