package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs the programs that prepare a benchmark. */
final class Programs {
    private Programs() {}

    /** Runs a command to its end, with its output going to a file. */
    static void run(Path output, Object... command) throws IOException {
        List<String> words = Stream.of(command).map(Object::toString).toList();
        Process process = new ProcessBuilder(words)
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("this failed: " + String.join(" ", words));
        }
    }
}
