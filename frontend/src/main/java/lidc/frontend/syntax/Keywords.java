package lidc.frontend.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The grammar's keywords and punctuators, and the GNU spellings that stand for them. */
final class Keywords {
  private static final Map<String, Integer> TYPES = new HashMap<>();
  private static final Map<String, String> STANDARD = new HashMap<>();

  static {
    for (int type = 1; type <= CParser.VOCABULARY.getMaxTokenType(); type++) {
      String quoted = CParser.VOCABULARY.getLiteralName(type);
      if (quoted != null) {
        TYPES.put(quoted.substring(1, quoted.length() - 1), type);
      }
    }
    for (String word : List.of("const", "volatile", "restrict", "inline", "signed", "typeof")) {
      STANDARD.put("__" + word, word);
      STANDARD.put("__" + word + "__", word);
    }
    STANDARD.put("__alignof", "_Alignof");
    STANDARD.put("__alignof__", "_Alignof");
    STANDARD.put("__thread", "_Thread_local");
    STANDARD.put("__complex__", "_Complex");
    STANDARD.put("_Imaginary", "_Complex");
    STANDARD.put("__int128_t", "__int128");
    STANDARD.put("__uint128_t", "__int128");
  }

  private Keywords() {}

  static String standardSpelling(String word) {
    return STANDARD.getOrDefault(word, word);
  }

  /** The token type of a keyword or punctuator; that of an identifier for any other text. */
  static int typeOf(String spelling) {
    return TYPES.getOrDefault(spelling, CParser.IDENTIFIER);
  }
}
