package lidc.sim.libc;

import lidc.sim.cdfg.HostCall;

/** Input that can be looked at before it is taken: a file or a string. */
interface CharacterSource {
  int END = -1;

  /** The byte that far ahead, or {@link #END}. Nothing past the end may be asked for. */
  int peek(int ahead);

  void skip(int count);

  static CharacterSource ofString(HostCall call, long start) {
    return new CharacterSource() {
      private long position = start;

      @Override
      public int peek(int ahead) {
        int character = call.character(position + ahead);
        return character == 0 ? END : character;
      }

      @Override
      public void skip(int count) {
        position += count;
      }
    };
  }
}
