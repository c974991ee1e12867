package lidc.verilog.proof;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;

/** What a module must emit for the tokens that it is offered. It knows nothing of time. */
public interface Specification {
  /** Takes one step, if its tokens are there, and says whether it did. */
  boolean fire(Tokens tokens);

  /** What it does at reset. */
  default void start(Tokens tokens) {}

  /** Takes a token from each of the first inputs, and gives one to each of the first outputs. */
  static Specification function(int inputs, UnaryOperator<long[]> results) {
    return tokens -> {
      for (int i = 0; i < inputs; i++) {
        if (!tokens.has(i)) {
          return false;
        }
      }
      long[] operands = new long[inputs];
      Arrays.setAll(operands, tokens::take);
      long[] given = results.apply(operands);
      for (int i = 0; i < given.length; i++) {
        tokens.give(i, given[i]);
      }
      return true;
    };
  }

  /** Passes input k to output k, each on its own. */
  static Specification lanes(int count, LongUnaryOperator change) {
    return tokens -> {
      for (int k = 0; k < count; k++) {
        if (tokens.has(k)) {
          tokens.give(k, change.applyAsLong(tokens.take(k)));
          return true;
        }
      }
      return false;
    };
  }

  static Specification queue(List<Long> initial) {
    return lanes(1, token -> token).after(tokens -> initial.forEach(t -> tokens.give(0, t)));
  }

  default Specification after(Consumer<Tokens> beginning) {
    Specification rest = this;
    return new Specification() {
      @Override
      public boolean fire(Tokens tokens) {
        return rest.fire(tokens);
      }

      @Override
      public void start(Tokens tokens) {
        beginning.accept(tokens);
      }
    };
  }
}
