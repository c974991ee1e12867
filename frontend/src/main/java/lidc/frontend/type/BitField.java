package lidc.frontend.type;

/**
 * Where a bit-field lies, from the address of its member.
 *
 * @param type its type, of exactly its width
 * @param unitBytes the size of the words through which it is read and written; a packed field may
 *     span several
 */
public record BitField(IntegerType type, int firstBit, int unitBytes) {}
