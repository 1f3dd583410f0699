package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.chronomatch.flink.job.FlinkJob;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/**
 * Holds what users' programs depend on against committed baselines. A line of a baseline may never go or change. Run with
 * {@code -Dbaseline=grow} to add what is new, once its name is one to keep for good.
 */
class CompatibilityTest {
    private static final JavaClasses ALL_CLASSES = new ClassFileImporter().importPackages("org.chronomatch");

    @TempDir
    Path folder;

    private static void assertKept(String baseline, Set<String> present) throws IOException {
        Path file = Checkout.ROOT.resolve(baseline);
        assertThat(present).as("removed or changed, against " + baseline).containsAll(Files.readAllLines(file));
        if ("grow".equals(System.getProperty("baseline"))) {
            Files.write(file, present);
        }
        assertThat(Files.readAllLines(file))
                .as("new; add it with -Dbaseline=grow")
                .containsAll(present);
    }

    @ParameterizedTest
    @CsvSource({
        "core, org.chronomatch org.chronomatch.graph org.chronomatch.pattern",
        "language, org.chronomatch.language",
        "runtime, org.chronomatch.runtime org.chronomatch.runtime.census",
        "flink, org.chronomatch.flink"
    })
    void theJavaApiIsKept(String module, String exported) throws IOException {
        Set<String> api = new TreeSet<>();
        for (JavaClass found : ALL_CLASSES) {
            if (List.of(exported.split(" ", -1)).contains(found.getPackageName()) && isPublic(found.reflect())) {
                Class<?> type = found.reflect();
                api.add(type.toGenericString() + " extends " + type.getSuperclass() + " "
                        + Arrays.toString(type.getInterfaces()));
                Stream.of(type.getDeclaredConstructors(), type.getDeclaredMethods())
                        .flatMap(Stream::of)
                        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                        .forEach(member -> api.add(member.toGenericString()));
                Stream.of(type.getFields()).forEach(field -> api.add(field.toGenericString()));
            }
        }
        assertKept(module + "/api.txt", api);
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
    }

    @Test
    void optionsFieldsAndRoutesAreKept() throws IOException {
        Set<String> surface = new TreeSet<>();
        addOptions(Main.commandLine(Main.COMMANDS), surface);
        addOptions(FlinkJob.commandLine(), surface);
        Cli.piped(Cli.text("a b 1\n"), "count", "-e", AnalystRules.RELAY, "-", "--stats")
                .err()
                .lines()
                .filter(line -> line.startsWith("{"))
                .forEach(line -> addFields("stats", JsonLines.json(line), surface));
        try (Served service = Served.inProcess(folder)) {
            service.routes().forEach(route -> surface.add("route " + route));
            addFields(
                    "rule", JsonLines.json(service.ok("PUT", "/rules/single", "MATCH (a)-[x]->(b) WITHIN 1")), surface);
            service.ok("PUT", "/rules/grouped", "MATCH (a)-[x]->(b) WITHIN 1 GROUP BY a");
            service.ok("PUT", "/rules/returning", "MATCH (a)-[x]->(b) WITHIN 1 RETURN a.id AS sender");

            addFields("reply", JsonLines.json(service.post("a b 1", "a b 9", "a b 0")), surface);
            addFields("status", JsonLines.json(service.ok("GET", "/status", "")), surface);
            addFields("late", JsonLines.json(service.ok("GET", "/late", "")), surface);
            service.ok("GET", "/events", "")
                    .lines()
                    .map(JsonLines::json)
                    .forEach(event -> addFields(
                            event.get("pattern").asText() + " "
                                    + event.get("event").asText(),
                            event,
                            surface));
        }
        assertKept("cli/interface.txt", surface);
    }

    private static void addOptions(CommandLine command, Set<String> surface) {
        command.getCommandSpec()
                .options()
                .forEach(option -> Stream.of(option.names())
                        .forEach(name -> surface.add("option "
                                + command.getCommandSpec().qualifiedName() + " " + name + " takes " + option.arity())));
        command.getSubcommands().values().forEach(own -> addOptions(own, surface));
    }

    private static void addFields(String path, JsonNode value, Set<String> surface) {
        surface.add("field " + path + " " + value.getNodeType());
        value.properties().forEach(field -> addFields(path + "." + field.getKey(), field.getValue(), surface));
    }
}
