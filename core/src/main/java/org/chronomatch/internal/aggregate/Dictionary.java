package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** Numbers objects for as long as something holds them, so that keys and members are all numbers. */
final class Dictionary {
    private final Map<Object, Integer> numbers = new HashMap<>();
    private @Nullable Object[] objects = new Object[0];
    /** How many hold each number. For a free one, the next free one. */
    private int[] holders = new int[0];

    private int firstFree = -1;

    /** An object that is new stays until it has been {@linkplain #hold held} and released. */
    int numberOf(Object object) {
        Integer known = numbers.get(object);
        if (known != null) {
            return known;
        }
        int number = firstFree >= 0 ? firstFree : numbers.size();
        if (number == holders.length) {
            holders = Arrays.copyOf(holders, Window.arraySize(2L * number + 2));
            objects = Arrays.copyOf(objects, holders.length);
        }
        firstFree = firstFree >= 0 ? holders[number] : firstFree;
        holders[number] = 0;
        objects[number] = object;
        numbers.put(object, number);
        return number;
    }

    Object object(int number) {
        return requireNonNull(objects[number]);
    }

    void hold(int number) {
        holders[number]++;
    }

    void release(int number) {
        if (--holders[number] == 0) {
            numbers.remove(object(number));
            objects[number] = null;
            holders[number] = firstFree;
            firstFree = number;
        }
    }
}
