package lidc.frontend.preprocess;

import java.util.ArrayDeque;
import java.util.Deque;
import lidc.ir.source.Diagnostics;

/** The open {@code #if} groups of one file. Lines count only while the innermost one is taken. */
final class Conditionals {
  private enum State {
    TAKEN,
    /** No group of this {@code #if} has been taken yet. */
    WAITING,
    /** An earlier group was taken, or the whole {@code #if} is inside a skipped group. */
    FINISHED
  }

  private record Group(Token opening, State state, boolean isElse) {}

  private final Deque<Group> groups = new ArrayDeque<>();

  boolean skipping() {
    return !groups.isEmpty() && groups.element().state() != State.TAKEN;
  }

  /** Starts the first group. It is skipped unless {@link #take} follows. */
  void open(Token directive) {
    groups.push(new Group(directive, skipping() ? State.FINISHED : State.WAITING, false));
  }

  /** Starts an {@code #elif} or {@code #else} group. It is skipped unless {@link #take} follows. */
  void alternate(Token directive) throws MalformedDirectiveException {
    Group last = close(directive);
    State state = last.state() == State.WAITING ? State.WAITING : State.FINISHED;
    groups.push(new Group(last.opening(), state, directive.isName("else")));
    if (last.isElse()) {
      throw new MalformedDirectiveException(directive, "#" + directive.spelling() + " after #else");
    }
  }

  /** Whether the group that has just started depends on its condition. */
  boolean waiting() {
    return groups.element().state() == State.WAITING;
  }

  void take() {
    Group group = groups.pop();
    groups.push(new Group(group.opening(), State.TAKEN, group.isElse()));
  }

  void end(Token directive) throws MalformedDirectiveException {
    close(directive);
  }

  void reportUnclosed(Diagnostics diagnostics) {
    for (Group group : groups) {
      Token opening = group.opening();
      diagnostics.error(opening.location(), "#" + opening.spelling() + " without #endif");
    }
  }

  private Group close(Token directive) throws MalformedDirectiveException {
    if (groups.isEmpty()) {
      throw new MalformedDirectiveException(directive, "#" + directive.spelling() + " without #if");
    }
    return groups.pop();
  }
}
