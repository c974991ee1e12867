package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.depend.AccessOrder;
import lidc.ir.depend.Wait;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/** Builds the tokens of an {@link OrderPlan}: one for each wait, straight from access to access. */
final class AccessTokens {
  /** The end of one access, some runs of a region later. */
  private record Credit(
      Instruction access, Region level, int distance, @Nullable Channel withheld) {}

  private final OrderPlan plan;
  private final Router router;
  private final Map<Region, Scope> scopes = new HashMap<>();
  private final Map<Instruction, Channel> done = new HashMap<>();
  private final Map<Instruction, Channel> entries = new HashMap<>();
  private final Map<Region, Map<Credit, Node>> credits = new HashMap<>();

  AccessTokens(OrderPlan plan, Router router) {
    this.plan = plan;
    this.router = router;
  }

  void open(Region region, Scope scope) {
    scopes.put(region, scope);
  }

  /** Lets the accesses of an order start once {@code token} has come. */
  void start(AccessOrder order, Channel token) {
    order.first().forEach(access -> entries.put(access, token));
  }

  @Nullable AccessOrder orderOf(Instruction access) {
    return plan.of(access);
  }

  /**
   * What an access of the plan must wait for, beside its {@code operands}; it may be nothing.
   *
   * @param withheld what the run takes from the leeway of a read, if anything
   */
  List<Channel> before(
      Instruction access, List<Channel> operands, @Nullable Channel withheld, Scope scope) {
    var tokens = new ArrayList<Channel>();
    Stream.ofNullable(entries.get(access)).forEach(tokens::add);
    List<Wait> waits =
        requireNonNull(plan.of(access)).waits().stream()
            .filter(wait -> wait.after().equals(access))
            .toList();
    waits.stream()
        .filter(wait -> wait.distance() == 0)
        .forEach(wait -> tokens.add(raised(wait.before(), wait.level())));
    // A credit is on offer before its loop has begun, so something else must say that it has.
    if (tokens.isEmpty() && operands.stream().allMatch(Channel::isConstant)) {
      tokens.add(router.trigger(scope));
    }
    for (Wait wait : waits) {
      if (wait.distance() > 0) {
        tokens.add(
            credits
                .computeIfAbsent(wait.level(), level -> new LinkedHashMap<>())
                .computeIfAbsent(
                    new Credit(
                        wait.before(),
                        wait.level(),
                        wait.distance(),
                        isLeeway(wait) ? withheld : null),
                    credit -> lender(credit, access))
                .output(0));
      }
    }
    return tokens;
  }

  private boolean isLeeway(Wait wait) {
    return plan.places().of(wait.level()).loops().size()
            == plan.places().of(wait.after()).loops().size()
        && wait.distance() == wait.after().leeway().distance();
  }

  private Node lender(Credit credit, Instruction access) {
    Scope loop = scopeOf(credit.level());
    Channel withheld = credit.withheld();
    return withheld == null
        ? router.delay(0, credit.distance(), loop, access.memory().name(), access.location())
        : router.window(
            credit.distance(), withheld, loop, access.memory().name(), access.location());
  }

  void define(Instruction access, Channel token) {
    done.put(access, token);
  }

  /** Returns the credits of a loop whose body has been lowered. */
  void close(Region body) {
    credits
        .getOrDefault(body, Map.of())
        .forEach((credit, delay) -> delay.connect(0, raised(credit.access(), body)));
  }

  /** The tokens that say that all accesses of an order are done, for one run of its region. */
  List<Channel> end(AccessOrder order) {
    return order.last().stream().map(access -> raised(access, order.region())).toList();
  }

  private Channel raised(Instruction access, Region level) {
    return router.raise(requireNonNull(done.get(access)), scopeOf(level));
  }

  private Scope scopeOf(Region region) {
    return requireNonNull(scopes.get(region));
  }
}
