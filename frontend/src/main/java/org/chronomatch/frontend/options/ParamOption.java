package org.chronomatch.frontend.options;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.io.InputException;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.text.Texts;
import picocli.CommandLine.Option;

/** {@code --param}. */
public final class ParamOption {
    @Option(
            names = "--param",
            paramLabel = "NAME=VALUE",
            description = "The value of $NAME in the rules; NAME=@FILE is a list with one value a line. Repeatable.")
    List<String> given = new ArrayList<>();

    /** Reads the files that it names. */
    public Parameters parameters() {
        Parameters parameters = Parameters.none();
        for (String pair : given) {
            int equals = pair.indexOf('=');
            String name = pair.substring(pair.startsWith("$") ? 1 : 0, Math.max(pair.startsWith("$") ? 1 : 0, equals))
                    .strip();
            String value = pair.substring(equals + 1);
            if (name.isEmpty() || value.isBlank()) {
                throw new InputException(
                        "--param",
                        Texts.quote(pair) + " is not NAME=VALUE or NAME=@FILE; write one such as --param least=9000");
            }
            if (parameters.names().contains(name)) {
                throw new InputException(
                        "--param",
                        Texts.quote(name) + " is given twice; for a list, write " + name + "=[a,b] or " + name
                                + "=@FILE");
            }
            parameters = value.startsWith("@")
                    ? withFile(parameters, name, value.substring(1))
                    : parameters.with(name, value);
        }
        return parameters;
    }

    /** The files that it names. */
    public List<Path> files() {
        return given.stream()
                .map(pair -> pair.substring(pair.indexOf('=') + 1))
                .filter(value -> value.startsWith("@"))
                .map(value -> Path.of(value.substring(1)))
                .toList();
    }

    private static Parameters withFile(Parameters parameters, String name, String file) {
        try {
            return parameters.withListFrom(name, Path.of(file));
        } catch (IOException e) {
            throw InputException.of(file, e);
        }
    }

    /** What was made of each watch list, and of each value that may have been meant as one, since a wrong one just finds nothing. */
    public static List<String> notesOn(Parameters given) {
        List<String> notes = new ArrayList<>();
        given.lists()
                .forEach((name, list) -> notes.add("$" + name + ": "
                        + (list.isEmpty()
                                ? "the list is empty"
                                : Texts.counted(list.size(), "value", "values") + ", of which the first is "
                                        + Texts.quote(list.iterator().next()))));
        given.values().forEach((name, value) -> {
            if (new File(value).isFile()) {
                notes.add("$" + name + ": this is the text " + Texts.quote(value)
                        + "; for the lines of that file, write " + name + "=@" + value);
            }
        });
        return notes;
    }

    /** Refuses a value that no rule has a place for, since a misspelt name would leave a default in force. */
    public static void checkUsed(Parameters given, List<Rule> rules) {
        for (String name : given.names()) {
            if (rules.stream().noneMatch(rule -> rule.parameters().names().contains(name))) {
                throw new InputException(
                        "--param",
                        "no rule has the parameter $" + name
                                + "; check its spelling and its letter case, or leave it out");
            }
        }
    }
}
