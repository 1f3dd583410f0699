package org.chronomatch.internal.engine;

import java.util.Arrays;
import org.chronomatch.internal.search.PartialMatch;
import org.jspecify.annotations.Nullable;

/** The data vertices of a group. A key that is only looked up is refilled, so that asking allocates nothing. */
final class GroupKey {
    private final int[] vertices;

    GroupKey(int size) {
        vertices = new int[size];
    }

    GroupKey fill(int[] queryVertices, PartialMatch match) {
        for (int i = 0; i < vertices.length; i++) {
            vertices[i] = match.image(queryVertices[i]);
        }
        return this;
    }

    /** The group whose vertices lie in an array. */
    static GroupKey at(int[] array, int from, int size) {
        GroupKey group = new GroupKey(size);
        System.arraycopy(array, from, group.vertices, 0, size);
        return group;
    }

    GroupKey copy() {
        return at(vertices, 0, vertices.length);
    }

    void copyTo(int[] array, int from) {
        System.arraycopy(vertices, 0, array, from, vertices.length);
    }

    boolean isAt(int[] array, int from) {
        for (int i = 0; i < vertices.length; i++) {
            if (array[from + i] != vertices[i]) {
                return false;
            }
        }
        return true;
    }

    int size() {
        return vertices.length;
    }

    int vertex(int index) {
        return vertices[index];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GroupKey that && Arrays.equals(vertices, that.vertices);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int vertex : vertices) {
            hash = (hash + vertex) * 0x9E3779B1;
        }
        return hash;
    }
}
