package lidc.ir.profile;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * Counts by site, in the kernel's order.
 *
 * @param calls how many calls were counted; 0 if all figures come from pragmas
 */
public record Profile(long calls, Map<Site, Outcomes> outcomes, Map<Site, Collisions> collisions) {
  public static final Profile NONE = new Profile(0, Map.of(), Map.of());

  public boolean isEmpty() {
    return calls == 0 && outcomes.isEmpty();
  }

  /**
   * This profile, for the given loops and conditionals. Other options can make other copies of a
   * place; each then gets the counts of all. {@code fallback} serves those that are not known here.
   */
  public Profile fittedTo(List<Site> sites, Profile fallback) {
    var pooled = new HashMap<Site, Outcomes>();
    outcomes.forEach((site, counts) -> pooled.merge(site.firstCopy(), counts, Outcomes::and));
    Map<Site, Long> known = copies(outcomes.keySet());
    Map<Site, Long> wanted = copies(sites);
    var fitted = new LinkedHashMap<Site, Outcomes>();
    for (Site site : sites) {
      Site place = site.firstCopy();
      Outcomes counts =
          Objects.equals(known.get(place), wanted.get(place))
              ? outcomes.get(site)
              : pooled.get(place);
      counts = counts != null ? counts : fallback.outcomes.get(site);
      if (counts != null) {
        fitted.put(site, counts);
      }
    }
    return new Profile(calls, fitted, collisions);
  }

  private static Map<Site, Long> copies(Collection<Site> sites) {
    return sites.stream().collect(Collectors.groupingBy(Site::firstCopy, Collectors.counting()));
  }
}
