package org.gridless.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A user's shell in some folder, with the unpacked archive's launcher, this JDK and this Maven on its path. */
record Shell(Path folder) {
    /** How a command ended, and all that it printed on both streams. */
    record Outcome(int exit, String output) {}

    Outcome run(String command) throws IOException, InterruptedException {
        Path log = Files.createTempFile(Built.OUTSIDE, "command", ".log");
        ProcessBuilder builder = new ProcessBuilder("bash", "-c", command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        Map<String, String> environment = builder.environment();
        environment
                .keySet()
                .removeIf(name ->
                        name.startsWith("GRIDLESS_") || name.matches("MAVEN_(PROJECT)?BASEDIR|MAVEN_CMD_LINE_ARGS"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("XDG_CACHE_HOME", Built.OUTSIDE.resolve("cache").toString());
        environment.put(
                "PATH",
                String.join(
                        File.pathSeparator,
                        Built.HOME + "/bin",
                        System.getProperty("java.home") + "/bin",
                        System.getProperty("maven.home") + "/bin",
                        System.getenv("PATH")));
        Process process = builder.start();
        process.getOutputStream().close();
        if (!process.waitFor(5, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            throw new AssertionError(command + " did not end: " + Files.readString(log));
        }
        return new Outcome(process.exitValue(), Files.readString(log));
    }

    /** What a command prints, which must succeed. */
    String output(String command) throws IOException, InterruptedException {
        Outcome outcome = run(command);
        assertThat(outcome.exit()).as("%s%n%s", command, outcome.output()).isZero();
        return outcome.output();
    }
}
