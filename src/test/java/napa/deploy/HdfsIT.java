package napa.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import napa.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HdfsIT {
  @Test
  void readsAndReplacesOnARealHdfs(@TempDir Path folder) throws Exception {
    Cli.succeed("simulate --group-size 6 --voxel-size 10 --out", folder.resolve("cohort"));
    Path job = Files.copy(Built.CHECKOUT.resolve("conf/job.conf"), folder.resolve("job.conf"));

    try (Hdfs hdfs = Hdfs.start(folder.resolve("hdfs"))) {
      hdfs.upload(folder.resolve("cohort"), "/study/cohort");
      String remoteJob = hdfs.upload(job, "/study/job.conf");
      Cli.succeed("run --method bh --config", remoteJob);
      Cli.succeed("run --permutations 19 --config", remoteJob);
      Cli.succeed("run --permutations 19 --config", job);

      assertThat(hdfs.read("/study/job-results/locations.csv"))
          .isEqualTo(Files.readString(folder.resolve("job-results/locations.csv")));
      assertThat(hdfs.list("/study")).containsExactly("cohort", "job-results", "job.conf");
      assertThat(hdfs.list("/study/job-results"))
          .containsExactlyInAnyOrder(folder.resolve("job-results").toFile().list());
      assertThat(Cli.refusal("run --config", remoteJob, "--mask", hdfs.uri("/absent.nii")))
          .contains(hdfs.uri("/absent.nii"));
    }
  }
}
