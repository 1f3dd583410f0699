package org.chronomatch.server.service;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;

/** How much of Java's heap the rules may have. */
public final class Heap {
    private static final long MEBIBYTE = 1 << 20;

    /** With more than this share alive, the collector may find no room for an array that doubles. */
    private static final double NEARLY_FULL = 0.6;

    private Heap() {}

    /** The default budget of a rule: a third, since its tables grow by doubling. */
    public static long shareOfOneRule() {
        return Runtime.getRuntime().maxMemory() / 3 / MEBIBYTE * MEBIBYTE;
    }

    /** Whether rules that are thought to hold so many bytes together do nearly fill it. They may share edges, so this looks. */
    static boolean isFilledBy(long estimate) {
        if (estimate <= shareOfOneRule() || !wasNearlyFull()) {
            return false;
        }
        System.gc();
        return wasNearlyFull();
    }

    /** Goes by what the last collection of each part has left. */
    private static boolean wasNearlyFull() {
        long alive = 0;
        for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
            MemoryUsage usage = pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage() : null;
            alive += usage == null ? 0 : usage.getUsed();
        }
        return alive > NEARLY_FULL * Runtime.getRuntime().maxMemory();
    }
}
