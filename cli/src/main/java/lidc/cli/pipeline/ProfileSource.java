package lidc.cli.pipeline;

import lidc.ir.profile.KernelSites;
import lidc.ir.profile.Profile;

/** Where the pipeline gets a kernel's counts. */
public interface ProfileSource {
  ProfileSource NONE = (kernel, sites) -> Profile.NONE;

  Profile of(Optimised kernel, KernelSites sites);
}
