package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.TableFile;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.Store;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Changes rules and parameters, one change at a time. A change is made whole or not at all, in the store and in the folder. For any
 * thread.
 */
public final class RuleEditor {
    private final RuleChecker checker;
    private final RuleFolder folder;
    private final Store store;
    private final Transactions transactions;
    private final Replays replays;
    private volatile LiveParameters parameters;

    RuleEditor(
            RuleChecker checker,
            RuleFolder folder,
            Store store,
            Transactions transactions,
            Replays replays,
            LiveParameters parameters) {
        this.checker = checker;
        this.folder = folder;
        this.store = store;
        this.transactions = transactions;
        this.replays = replays;
        this.parameters = parameters;
    }

    /** A rule as the service would run it, or a refusal. */
    Rule parse(String name, String text) {
        return parse(name, text, parameters.parameters(), "");
    }

    private Rule parse(String name, String text, Parameters given, String context) {
        try {
            return checker.checked(Rule.parse(name, text, given));
        } catch (PatternException bad) {
            throw new Refusal(400, context + bad.getMessage(), bad.line(), bad.column());
        } catch (InputException bad) {
            throw new Refusal(400, context + bad.getMessage());
        }
    }

    private List<RuleStatus> rules() {
        return transactions.look(stream -> stream.pipeline().rules().all());
    }

    private Optional<RuleStatus> named(String name) {
        return transactions.look(stream -> stream.pipeline().rules().named(name));
    }

    private void check(Precondition condition, String name, boolean isThere) {
        condition.check(
                "the rule " + Texts.quote(name),
                isThere
                        ? OptionalLong.of(transactions.status().versions().getOrDefault(name, 0L))
                        : OptionalLong.empty());
    }

    /** Adds or replaces a rule. */
    public synchronized RuleOutcome put(String name, String text, boolean replay, Precondition condition, String by) {
        Rule rule = parse(name, text);
        RuleStatus known = named(name).orElse(null);
        if (known == null) {
            RuleFolder.checkName(name);
        }
        check(condition, name, known != null);
        Supplier<RuleOutcome> change = () -> change(rule, replay, by, stream -> {});
        return known != null && known.rule().text().strip().equals(text.strip())
                ? change.get()
                : folder.writeAround(name, text, change);
    }

    /** Puts a rule, in one transaction with something else. */
    private RuleOutcome change(Rule rule, boolean replay, String by, Consumer<DurableStream> first) {
        if (replay) {
            return replays.rebuild(List.of(rule), (stream, rebuild) -> {
                first.accept(stream);
                return stream.rules().putReplayed(rule, rebuild, by);
            });
        }
        return transactions.submit(stream -> {
            first.accept(stream);
            return stream.rules().put(rule, by);
        });
    }

    /** Starts a suspended rule again. Any other runs on. */
    public synchronized RuleOutcome resume(String name, boolean replay, String by) {
        RuleStatus known = named(name).orElseThrow(() -> noSuchRule(name));
        return change(known.rule(), replay, by, stream -> {
            if (known.suspension() != null) {
                stream.rules().audit(by, "resume", name);
            }
        });
    }

    /** The file goes first. If the commit is then lost, the next start finds it gone. */
    public synchronized void remove(String name, Precondition condition, String by) {
        if (named(name).isEmpty()) {
            throw noSuchRule(name);
        }
        check(condition, name, true);
        transactions.submit(stream -> {
            folder.remove(name);
            stream.rules().remove(name, by);
            return true;
        });
    }

    public static Refusal noSuchRule(String name) {
        return new Refusal(404, "there is no rule " + Texts.quote(name) + "; GET /rules lists them");
    }

    /** The committed versions of a rule as JSON, oldest first. */
    public List<String> versionsOf(String name) {
        return store.definitions().versionsOf(name);
    }

    public LiveParameters parameters() {
        return parameters;
    }

    /** Sets a parameter to JSON or a table to CSV, and replays the rules that use it. What is a table now may come without its type. */
    public synchronized List<RuleOutcome> putParameter(String name, byte[] body, boolean isCsv, String by) {
        String text = new String(body, UTF_8);
        if (!isCsv
                && !(parameters.parameters().tables().containsKey(name)
                        && text.strip().contains("\n"))) {
            return setParameter(name, ParameterValue.ofJson(text), by);
        }
        try {
            return setParameter(
                    name,
                    new ParameterValue(
                            ParameterValue.Kind.TABLE,
                            TableFile.load(
                                    Source.of("the request", body, Source.Kind.TEXT),
                                    checker.settings().input(),
                                    note -> {})),
                    by);
        } catch (InputException bad) {
            throw new Refusal(400, bad.getMessage() + "; nothing was changed", bad.line(), 0);
        }
    }

    /** Adds the items in a body such as <code>{"add": ["a"]}</code> to a watch list. */
    public synchronized List<RuleOutcome> addToParameter(String name, String body, String by) {
        String advice = "send {\"add\": [...]} with the items to add";
        Map<String, @Nullable Object> change = JsonTree.asObject(JsonTree.ofRequest(body, advice));
        if (change.size() != 1 || !(change.get("add") instanceof List)) {
            throw new Refusal(400, "the body is no change of a list; " + advice);
        }
        LiveParameters.Setting setting = parameters.settings().get(name);
        if (setting == null && hasItemsByDefault(name)) {
            throw new Refusal(
                    409,
                    "$" + name
                            + " has a default in a rule, which adding to it would replace; PUT the whole list first");
        }
        ParameterValue list =
                setting != null ? setting.value() : new ParameterValue(ParameterValue.Kind.LIST, List.of());
        return setParameter(name, list.plus(ParameterValue.itemsOf(change.get("add"))), by);
    }

    /** Whether some rule would mean something else with an empty list. */
    private boolean hasItemsByDefault(String name) {
        return !rules().stream()
                .map(RuleStatus::rule)
                .toList()
                .containsAll(rulesWith(name, parameters.parameters().with(name, "[]")));
    }

    /** Lets a parameter go back to its option, or to the rules' defaults. */
    public synchronized List<RuleOutcome> resetParameter(String name, String by) {
        return setParameter(name, null, by);
    }

    private List<RuleOutcome> setParameter(String name, @Nullable ParameterValue value, String by) {
        if (!name.matches("[\\p{L}_][\\p{L}\\p{N}_]{0,99}")) {
            throw new Refusal(
                    400, "a parameter's name has up to 100 letters, digits and underscores, and no $; choose another");
        }
        LiveParameters next = parameters.with(name, value, by);
        Set<String> suspended = rules().stream()
                .filter(rule -> rule.suspension() != null)
                .map(rule -> rule.rule().name())
                .collect(Collectors.toSet());
        List<Rule> affected = rulesWith(name, next.parameters());
        List<RuleOutcome> outcomes = replays.rebuild(
                affected.stream()
                        .filter(rule -> !suspended.contains(rule.name()))
                        .toList(),
                (stream, rebuild) -> {
                    next.save(name, by, store);
                    return affected.stream()
                            .map(rule -> suspended.contains(rule.name())
                                    ? stream.rules().putSuspended(rule, by)
                                    : stream.rules().putReplayed(rule, rebuild, by))
                            .toList();
                });
        parameters = next;
        return outcomes;
    }

    /** The rules that have a place for a parameter, read anew with some values. */
    private List<Rule> rulesWith(String name, Parameters given) {
        return rules().stream()
                .map(RuleStatus::rule)
                .filter(rule -> rule.text().contains(name))
                .flatMap(old -> {
                    Rule rule = parse(
                            old.name(),
                            old.text(),
                            given,
                            "the rule " + Texts.quote(old.name()) + " could not run with that: ");
                    return Stream.of(rule)
                            .filter(own -> Stream.of(old, own)
                                    .anyMatch(either ->
                                            either.parameters().names().contains(name)));
                })
                .toList();
    }
}
