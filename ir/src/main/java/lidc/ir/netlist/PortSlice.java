package lidc.ir.netlist;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The bits of a Verilog port that one netlist port carries. A wire has at most 64 bits, so a top
 * module makes a wider port of several, lowest first, each named as its part-select: {@code
 * a_rdata[95:64]}.
 */
public record PortSlice(String port, int low, int width) {
  private static final Pattern SELECT = Pattern.compile("(.+)\\[\\d+:(\\d+)]");

  /** What a netlist port carries: all of the port of its name, unless that is a part-select. */
  public static PortSlice of(String name, int width) {
    Matcher select = SELECT.matcher(name);
    return select.matches()
        ? new PortSlice(select.group(1), Integer.parseInt(select.group(2)), width)
        : new PortSlice(name, 0, width);
  }

  /** The Verilog port of which a netlist port is all or a part. */
  public static String portOf(String name) {
    return of(name, 0).port();
  }

  public static boolean isSlice(String name) {
    return SELECT.matcher(name).matches();
  }

  /** One past the highest bit. */
  public int end() {
    return low + width;
  }

  /** The part-select, without the port's name. */
  public String range() {
    return "[" + (end() - 1) + ":" + low + "]";
  }

  public String name() {
    return port + range();
  }
}
