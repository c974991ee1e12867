package lidc.frontend.preprocess;

/**
 * A token on its way through macro expansion.
 *
 * @param painted whether it named a macro inside that macro's own expansion, and so never expands
 */
record Piece(Token token, boolean painted) {
  static Piece of(Token token) {
    return new Piece(token, false);
  }

  Piece spaced(boolean spaced) {
    return spaced == token.spaced()
        ? this
        : new Piece(token.placed(token.location(), spaced), painted);
  }
}
