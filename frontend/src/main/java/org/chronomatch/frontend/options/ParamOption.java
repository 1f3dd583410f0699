package org.chronomatch.frontend.options;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.TableFile;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.text.Texts;
import picocli.CommandLine.Option;

/** {@code --param} and {@code --table}. */
public final class ParamOption {
    @Option(
            names = "--param",
            paramLabel = "NAME=VALUE",
            description = "The value of $NAME in the rules; NAME=@FILE is a list with one value a line. Repeatable.")
    List<String> given = new ArrayList<>();

    @Option(
            names = "--table",
            paramLabel = "NAME=FILE",
            description =
                    "A table that rules read as $NAME[key]: a header, then a key, a value, and perhaps the time from which the row holds. Repeatable.")
    List<String> tables = new ArrayList<>();

    /** What follows an option: a name, with or without its $, and a value. */
    public record Pair(String name, String value) {
        /** Reads one. The form and the example are for the error. */
        public static Pair of(String option, String text, String form, String example) {
            int equals = text.indexOf('=');
            int start = text.startsWith("$") ? 1 : 0;
            Pair pair = new Pair(text.substring(start, Math.max(start, equals)).strip(), text.substring(equals + 1));
            if (pair.name.isEmpty() || pair.value.isBlank()) {
                throw new InputException(
                        option,
                        Texts.quote(text) + " is not " + form + "; write one such as " + option + " " + example);
            }
            return pair;
        }
    }

    /** Reads the files that they name. Tables are read as the options say that edges are. */
    public Parameters parameters(InputOptions options, Consumer<String> notes) {
        Parameters parameters = Parameters.none();
        for (String text : given) {
            Pair pair = Pair.of("--param", text, "NAME=VALUE or NAME=@FILE", "least=9000");
            String name = pair.name();
            if (parameters.names().contains(name)) {
                throw new InputException(
                        "--param",
                        Texts.quote(name) + " is given twice; for a list, write " + name + "=[a,b] or " + name
                                + "=@FILE");
            }
            parameters = pair.value().startsWith("@")
                    ? withFile(parameters, name, pair.value().substring(1))
                    : parameters.with(name, pair.value());
        }
        for (Pair table : tablePairs()) {
            if (parameters.names().contains(table.name())) {
                throw new InputException(
                        "--table",
                        Texts.quote(table.name()) + " is given twice; give each table and parameter its own name");
            }
            parameters = parameters.withTable(table.name(), TableFile.load(Source.of(fileOf(table)), options, notes));
        }
        return parameters;
    }

    private List<Pair> tablePairs() {
        return tables.stream()
                .map(text -> Pair.of("--table", text, "NAME=FILE", "fx=rates.csv"))
                .toList();
    }

    private static Path fileOf(Pair table) {
        return Path.of(table.value().substring(table.value().startsWith("@") ? 1 : 0));
    }

    /** The files that they name. */
    public List<Path> files() {
        Stream<Path> lists = given.stream()
                .map(pair -> pair.substring(pair.indexOf('=') + 1))
                .filter(value -> value.startsWith("@"))
                .map(value -> Path.of(value.substring(1)));
        return Stream.concat(lists, tablePairs().stream().map(ParamOption::fileOf))
                .toList();
    }

    private static Parameters withFile(Parameters parameters, String name, String file) {
        try {
            return parameters.withListFrom(name, Path.of(file));
        } catch (IOException e) {
            throw InputException.of(file, e);
        }
    }

    /** What was made of each watch list and table, and of each value that may have been meant as one, since a wrong one just finds nothing. */
    public static List<String> notesOn(Parameters given) {
        List<String> notes = new ArrayList<>();
        given.lists()
                .forEach((name, list) -> notes.add("$" + name + ": "
                        + (list.isEmpty()
                                ? "the list is empty"
                                : Texts.counted(list.size(), "value", "values") + ", of which the first is "
                                        + Texts.quote(list.iterator().next()))));
        given.tables()
                .forEach((name, rows) -> notes.add("$" + name + ": "
                        + (rows.isEmpty()
                                ? "the table is empty"
                                : Texts.counted(rows.size(), "row", "rows") + ", of which the first gives "
                                        + Texts.quote(rows.get(0).get(1)) + " for "
                                        + Texts.quote(rows.get(0).get(0)))));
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
        given.names().forEach(name -> checkUsed(given.tables().containsKey(name) ? "--table" : "--param", name, rules));
    }

    /** The same for one name, which some option has given. */
    public static void checkUsed(String option, String name, List<Rule> rules) {
        if (rules.stream().noneMatch(rule -> rule.parameters().names().contains(name))) {
            throw new InputException(
                    option,
                    "no rule has the parameter $" + name + "; check its spelling and its letter case, or leave it out");
        }
    }
}
