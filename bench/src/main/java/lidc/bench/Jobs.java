package lidc.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs jobs side by side, and hands over their results in the order of the jobs. */
final class Jobs {
  /** Takes each result as soon as all earlier ones are in. */
  interface Receiver<T> {
    void accept(T result) throws IOException;
  }

  private Jobs() {}

  static <T> List<T> run(List<Callable<T>> jobs, int threads, Receiver<T> receiver)
      throws IOException, InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(Math.max(threads, 1));
    try {
      var results = new ArrayList<T>();
      for (Future<T> future : jobs.stream().map(pool::submit).toList()) {
        T result = future.get();
        receiver.accept(result);
        results.add(result);
      }
      return results;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }
}
