package org.chronomatch.internal.plan;

import java.util.Set;

/**
 * Settings that change how much work a run takes and never what it finds. Tests make the sizes tiny, so that small
 * streams reach the code that otherwise only large ones would.
 *
 * @param stepsPerPoll how many steps a search takes before it looks up: to stop, to give up, or to call for help
 * @param batchSize how many searches wait to be shared among threads
 * @param maxStates the most states that a sweep may use
 * @param maxPosition the position at which the window renumbers its edges
 * @param shortList the length up to which a list is scanned without looking for a shorter one
 * @param filterPrice how many table cells the filter updates in the time that a search takes for one dead end
 */
public record Tuning(
        Set<Optimization> optimizations,
        int threads,
        int stepsPerPoll,
        int batchSize,
        int maxStates,
        int maxPosition,
        int shortList,
        int filterPrice) {

    /** The measured defaults. */
    public static Tuning of(Set<Optimization> optimizations, int threads) {
        return new Tuning(optimizations, threads, 2048, 2048, 1 << 17, 1 << 30, 32, 8);
    }

    Tuning with(Set<Optimization> optimizations, int threads) {
        return new Tuning(
                optimizations, threads, stepsPerPoll, batchSize, maxStates, maxPosition, shortList, filterPrice);
    }

    public boolean uses(Optimization optimization) {
        return optimizations.contains(optimization);
    }
}
