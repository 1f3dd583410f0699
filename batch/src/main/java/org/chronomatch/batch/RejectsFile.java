package org.chronomatch.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.write.Json;

/** Keeps skipped records, one JSON object each. It is written as they come, so a run that is killed has them too. */
final class RejectsFile implements ReadContext.Rejects, Closeable {
    private final Path path;
    private final OutputStream out;

    RejectsFile(Path path) {
        this.path = path;
        try {

            out = Files.newOutputStream(path);
        } catch (IOException e) {
            throw InputException.of(path.toString(), e);
        }
    }

    @Override
    public void keep(String input, long line, String problem, String record) {
        Map<String, Object> reject = new LinkedHashMap<>();
        reject.put("version", 1);
        reject.put("input", input);
        reject.put("line", line);
        reject.put("problem", problem);
        reject.put("record", record);
        try {
            out.write((Json.of(reject) + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw InputException.of(path.toString(), e);
        }
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
