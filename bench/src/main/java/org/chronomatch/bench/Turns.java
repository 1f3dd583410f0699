package org.chronomatch.bench;

import java.io.IOException;

/** Two commands that take turns, so that both meet the same moods of the machine. Each keeps its best run. */
record Turns(Measured first, Measured second) {
    /** One run of a command. */
    interface Run {
        Measured once() throws IOException;
    }

    /** A command that is cut off is not run again. */
    static Turns take(Bench bench, Run first, Run second) throws IOException {
        Turns best = new Turns(first.once(), second.once());
        for (int round = 1; round < bench.rounds(); round++) {
            best = new Turns(better(best.first, first), better(best.second, second));
        }
        return best;
    }

    /** The best run of a command that has nothing to take turns with. */
    static Measured bestOf(Bench bench, Run run) throws IOException {
        Measured best = run.once();
        for (int round = 1; round < bench.rounds(); round++) {
            best = better(best, run);
        }
        return best;
    }

    private static Measured better(Measured best, Run run) throws IOException {
        Measured next = best.finished() ? run.once().expect(best.count(), "a second run") : best;
        return next.finished() && next.seconds() < best.seconds() ? next : best;
    }

    /** How many times as long the second takes. */
    double ratio() {
        return second.seconds() / first.seconds();
    }
}
