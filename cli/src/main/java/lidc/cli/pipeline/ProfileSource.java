package lidc.cli.pipeline;

import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Profile;

/** Where the pipeline gets a kernel's counts. */
public interface ProfileSource {
  ProfileSource NONE = (kernel, sites) -> Profile.NONE;

  /** The counts of the kernel before it is tuned. */
  Profile of(Optimised kernel, KernelSites sites);

  /** Those of the tuned kernel, which has other loops and conditionals. Not asked if it has not. */
  default Profile ofTuned(Optimised kernel, KernelSites sites) {
    return of(kernel, sites);
  }

  /** Says that no more counts will be asked for. */
  default void finish(Optimised kernel) {}
}
