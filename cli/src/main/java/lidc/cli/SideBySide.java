package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import lidc.ir.source.Diagnostics;

/**
 * Runs jobs on several cores. Results, messages and faults come as they would one job at a time.
 */
final class SideBySide {
  private SideBySide() {}

  /** Each job reports to diagnostics of its own, which then join {@code diagnostics}. */
  static <J, R> void run(
      List<J> jobs,
      int threads,
      Diagnostics diagnostics,
      BiFunction<J, Diagnostics, R> work,
      Consumer<R> receiver) {
    ExecutorService pool = Executors.newFixedThreadPool(threads, Main::deepThread);
    try {
      var messages = new ArrayList<Diagnostics>();
      var results = new ArrayList<CompletableFuture<R>>();
      for (J job : jobs) {
        Diagnostics own = diagnostics.apart();
        messages.add(own);
        results.add(CompletableFuture.supplyAsync(() -> work.apply(job, own), pool));
      }
      for (int i = 0; i < jobs.size(); i++) {
        try {
          receiver.accept(results.get(i).join());
        } catch (CompletionException e) {
          if (e.getCause() instanceof Error error) {
            throw error;
          }
          throw e.getCause() instanceof RuntimeException fault ? fault : e;
        } finally {
          messages.get(i).all().forEach(diagnostics::report);
        }
      }
    } finally {
      pool.shutdownNow();
    }
  }
}
