package org.chronomatch.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.container.FileSet;

/** The inputs that a command's arguments name. */
final class EdgeArguments {
    private EdgeArguments() {}

    /** A table of vertices that lies among the files of a folder is not taken for edges too. */
    static List<Source> sources(List<String> names, InputOptions options, Console console) throws IOException {
        if (names.isEmpty() || names.indexOf("-") != names.lastIndexOf("-")) {
            throw new InputException(
                    "EDGES", "name one or more files or folders of edges, or - once for standard input");
        }
        List<Source> sources = new ArrayList<>();
        for (String name : names) {
            List<Source> own = name.equals("-")
                    ? List.of(Source.of("standard input", console.in()))
                    : FileSet.of(name, console::note);
            for (Source source : own) {
                if (own.size() == 1 || !source.isFile(options.vertices())) {
                    sources.add(source);
                }
            }
        }
        return sources;
    }
}
