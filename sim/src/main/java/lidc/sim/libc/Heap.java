package lidc.sim.libc;

import java.util.HashSet;
import java.util.Set;
import lidc.sim.cdfg.AddressSpace;
import lidc.sim.cdfg.AddressSpace.Layout;
import lidc.sim.cdfg.HostCall;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** {@code malloc} and its kin. Every block starts as zeros. */
final class Heap implements Header {
  private static final Layout BLOCK = Layout.unsized("a block on the heap");

  private final AddressSpace memory;
  private final Errno errno;
  private final Set<Long> blocks = new HashSet<>();

  Heap(AddressSpace memory, Errno errno) {
    this.memory = memory;
    this.errno = errno;
  }

  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "malloc" -> call -> allocate(call.argument(0));
      case "calloc" -> call -> allocate(product(call.argument(0), call.argument(1)));
      case "aligned_alloc", "memalign" -> call -> allocate(call.argument(1));
      case "posix_memalign" -> this::allocateInto;
      case "realloc" -> this::reallocate;
      case "free" -> Header.procedure(this::free);
      default -> null;
    };
  }

  /** The product of two sizes, or the largest size if it overflows. */
  static long product(long count, long size) {
    return count < 0 || size < 0 || Math.multiplyHigh(count, size) != 0 ? -1 : count * size;
  }

  long allocate(long size) {
    long pointer = memory.tryAllocate(size, BLOCK);
    if (pointer == 0) {
      errno.set(Errno.ENOMEM);
    } else {
      blocks.add(pointer);
    }
    return pointer;
  }

  private long allocateInto(HostCall call) {
    long pointer = allocate(call.argument(2));
    if (pointer == 0) {
      return Errno.ENOMEM;
    }
    call.store(call.argument(0), Long.BYTES, pointer);
    return 0;
  }

  private long reallocate(HostCall call) {
    long old = block(call);
    long size = call.argument(1);
    if (old != 0 && size == 0) {
      free(call);
      return 0;
    }
    long pointer = allocate(size);
    if (pointer != 0) {
      call.write(pointer, call.read(old, (int) Math.min(size, memory.extent(old))));
      free(call);
    }
    return pointer;
  }

  private void free(HostCall call) {
    long pointer = block(call);
    if (blocks.remove(pointer)) {
      memory.release(pointer);
    }
  }

  private long block(HostCall call) {
    long pointer = call.argument(0);
    if (pointer != 0 && !blocks.contains(pointer)) {
      throw call.fault("the pointer did not come from malloc, or was freed before");
    }
    return pointer;
  }
}
