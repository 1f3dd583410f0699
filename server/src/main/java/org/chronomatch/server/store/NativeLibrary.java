package org.chronomatch.server.store;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;
import org.sqlite.SQLiteJDBCLoader;

/** Loads SQLite's native library, and deletes the copy that its driver unpacks, which else outlives the process. */
final class NativeLibrary {
    private static final String FOLDER_PROPERTY = "org.sqlite.tmpdir";
    private static boolean loaded;

    private NativeLibrary() {}

    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        String parent = System.getProperty(FOLDER_PROPERTY, System.getProperty("java.io.tmpdir"));
        Path folder = Files.createTempDirectory(Path.of(parent), "chronomatch");
        System.setProperty(FOLDER_PROPERTY, folder.toString());
        try {
            loaded = SQLiteJDBCLoader.initialize();
        } catch (Exception e) {
            throw new InputException(
                    parent,
                    "SQLite's library cannot be run from here (" + e.getMessage()
                            + "); name another folder, as in JAVA_OPTS=-Dorg.sqlite.tmpdir=FOLDER");
        } finally {
            System.setProperty(FOLDER_PROPERTY, parent);
            delete(folder);
        }
    }

    /** Windows keeps a library that is in use. */
    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .map(Path::toFile)
                    .filter(file -> !file.delete())
                    .forEach(File::deleteOnExit);
        }
    }
}
