package org.chronomatch.server.service;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.chronomatch.runtime.pipeline.Replay;
import org.chronomatch.runtime.pipeline.RuleRebuild;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.EdgeLogReader;
import org.chronomatch.server.store.Store;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Runs replays on the threads that ask for them, so that the stream goes on meanwhile. A replay reads what is committed, round after
 * round, until it is so near the clock that one short transaction can finish it. Until then it has changed nothing, so a kill loses
 * nothing.
 */
final class Replays {
    /** After a round with fewer edges, the next would hardly shorten the last. */
    private static final int FEW_EDGES = 5000;

    /** A rule that is slower than the stream would never catch up, unless the stream waited. */
    private static final int MAX_ROUNDS = 20;

    private static final int MAX_ATTEMPTS = 3;

    /** A change that comes with replayed rules. It is made in the transaction in which they take over. */
    interface Takeover<T> {
        T apply(DurableStream stream, @Nullable RuleRebuild rebuild);
    }

    /** How far the stream has come. In another epoch its past is another, as after a rewind. */
    record Mark(long clock, long epoch) {}

    private record Start(@Nullable RuleRebuild rebuild, Mark mark) {}

    private final Transactions transactions;
    private final Store store;
    private final Set<Replay> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    /** Runs before each round. A test sets it to do there what others might. */
    volatile Runnable beforeRound = () -> {};

    Replays(Transactions transactions, Store store) {
        this.transactions = transactions;
        this.store = store;
    }

    /** Replays some rules, and then makes a change. The rules must not be changed meanwhile. */
    <T> T rebuild(List<Rule> rules, Takeover<T> takeover) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            Optional<T> result = reading(log -> tryRebuild(rules, log, takeover));
            if (result.isPresent()) {
                return result.get();
            }
        }
        throw new Refusal(
                503, "the clock was set back again and again during the replay, so nothing was changed; try again");
    }

    private <T> Optional<T> tryRebuild(List<Rule> rules, EdgeLogReader log, Takeover<T> takeover) {
        Start start = transactions.look(stream -> new Start(stream.rules().startRebuild(rules), stream.mark()));
        RuleRebuild rebuild = start.rebuild();
        Mark mark = start.mark();
        for (int round = 0;
                rebuild != null
                        && round < MAX_ROUNDS
                        && mark.epoch() == start.mark().epoch();
                round++) {
            if (catchUp(rebuild.replay(), log, mark.clock()) < FEW_EDGES) {
                break;
            }
            mark = transactions.look(DurableStream::mark);
        }
        // A transaction that runs out of memory is made anew, but a rebuild can take over only once.
        AtomicBoolean isSpent = new AtomicBoolean();
        return transactions.submit(stream -> {
            if (stream.mark().epoch() != start.mark().epoch() || isSpent.getAndSet(true)) {
                return Optional.empty();
            }
            if (rebuild != null) {
                stream.rules().finishReplay(rebuild);
            }
            return Optional.of(takeover.apply(stream, rebuild));
        });
    }

    /** Reads the log, from which no edge is dropped meanwhile. */
    <T> T reading(Function<EdgeLogReader, T> reader) {
        try (EdgeLogReader log = store.openEdges()) {
            return reader.apply(log);
        } catch (RuleRebuild.TooManyAlerts many) {
            throw new Refusal(422, many.getMessage() + ". Nothing was changed");
        } catch (OutOfMemoryError e) {
            throw new Refusal(
                    503,
                    "the replay has run out of memory, and nothing was changed; narrow the rule, or give Java more, as in JAVA_OPTS=-Xmx8g");
        }
    }

    /** As {@link Replay#catchUp}, but it refuses if a rule runs out of a budget or the service stops. */
    long catchUp(Replay replay, Pipeline.Kept log, long clock) {
        running.add(replay);
        try {
            beforeRound.run();
            long edges = stopped ? 0 : replay.catchUp(log, clock);
            if (stopped) {
                throw new Refusal(503, "the service is stopping, and nothing was changed; try again later");
            }
            refuseOverrun(replay);
            return edges;
        } finally {
            running.remove(replay);
        }
    }

    static void refuseOverrun(Replay replay) {
        replay.overrun().ifPresent(rule -> {
            throw new Refusal(
                    422,
                    "on the stored edges the rule " + Texts.quote(rule.rule().name()) + " would be suspended, as "
                            + rule.suspension() + ". Nothing was changed");
        });
    }

    void stop() {
        stopped = true;
        running.forEach(Replay::stop);
    }
}
