package org.chronomatch.server.service;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.TreeSet;
import java.util.concurrent.Semaphore;
import java.util.stream.StreamSupport;
import org.chronomatch.Event;
import org.chronomatch.analysis.References;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.chronomatch.runtime.pipeline.Replay;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.store.EdgeLogReader;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Tries rules on the stored edges. That is a replay which is thrown away, so it changes nothing. For any thread. */
public final class Backtests {
    private static final int MAX_RUNNING = 2;

    private final Transactions transactions;
    private final Replays replays;
    private final RuleEditor editor;
    private final MatchSettings settings;
    private final Semaphore running = new Semaphore(MAX_RUNNING);

    private record Past(TimeText times, Replays.Mark mark, long droppedThrough) {}

    /** Counts occurrences, and keeps the newest. */
    private static final class Occurrences implements RuleListener {
        final Deque<Event> newest = new ArrayDeque<>();
        private final long kept;
        long count;
        long skipped;

        Occurrences(long kept) {
            this.kept = kept;
        }

        @Override
        public void event(Event event) {
            if (event.type() == Event.Type.OCCUR) {
                count++;
                newest.add(event);
            }
            if (newest.size() > kept) {
                newest.remove();
            }
        }

        @Override
        public void skipped(Skip skip, Edge edge) {
            skipped++;
        }
    }

    Backtests(Transactions transactions, Replays replays, RuleEditor editor, MatchSettings settings) {
        this.transactions = transactions;
        this.replays = replays;
        this.editor = editor;
        this.settings = settings;
    }

    /** Returns the reply, with up to so many of the alerts. */
    public Map<String, @Nullable Object> run(String name, String text, long sampleSize) {
        Rule rule = editor.parse(name, text);
        if (!running.tryAcquire()) {
            throw new Refusal(429, MAX_RUNNING + " backtests are running already; try again when one has ended");
        }
        try {
            return replays.reading(log -> run(rule, log, new Occurrences(sampleSize)));
        } finally {
            running.release();
        }
    }

    private Map<String, @Nullable Object> run(Rule rule, EdgeLogReader log, Occurrences found) {
        Past past = transactions.look(stream -> new Past(stream.times(), stream.mark(), stream.droppedThrough()));
        Replay replay = new Replay(List.of(rule), past.times().scale(), settings, found);
        Set<String> unseen =
                new TreeSet<>(new References(rule.pattern()).edgeProperties().keySet());
        replays.catchUp(replay, noting(unseen, log), past.mark().clock());
        if (replay.edges() > 0
                && transactions.look(DurableStream::mark).epoch() != past.mark().epoch()) {
            throw new Refusal(503, "the clock was set back during the backtest; try again");
        }
        JsonEvents json = new JsonEvents(past.times());
        Map<String, @Nullable Object> reply = new LinkedHashMap<>();
        reply.put("alerts", found.count);
        reply.put("from", replay.edges() == 0 ? null : past.times().value(replay.firstTime()));
        reply.put(
                "to",
                replay.edges() == 0 ? null : past.times().value(past.mark().clock()));
        reply.put("edges", replay.edges());
        reply.put("skipped_edges", found.skipped);
        reply.put(
                "complete",
                Replay.exactAfter(past.droppedThrough(), replay.history())
                        <= past.mark().clock());
        reply.put(
                "warnings",
                unseen.isEmpty() || replay.edges() == 0
                        ? List.of()
                        : List.of("the rule reads " + Texts.list(List.copyOf(unseen))
                                + ", which no stored edge has; check the spelling"));
        reply.put(
                "sample",
                found.newest.stream()
                        .map(event -> new Json.Raw(json.toJson(event)))
                        .toList());
        return reply;
    }

    /** The log, which takes each property that one of its edges has out of a set. */
    private static Pipeline.Kept noting(Set<String> unseen, Pipeline.Kept log) {
        return time -> StreamSupport.stream(
                        Spliterators.spliteratorUnknownSize(log.from(time), Spliterator.ORDERED), false)
                .peek(edge -> unseen.removeIf(name -> edge.edge().properties().get(name) != null))
                .iterator();
    }
}
