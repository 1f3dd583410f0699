package org.chronomatch.internal.aggregate;

import java.util.Arrays;
import org.chronomatch.internal.search.PartialMatch;
import org.jspecify.annotations.Nullable;

/** The data vertices of a group, or other numbers that tell it apart. A key that is only looked up is refilled, so that asking allocates nothing. */
public final class GroupKey {
    private final int[] vertices;

    public GroupKey(int size) {
        vertices = new int[size];
    }

    public GroupKey fill(int[] queryVertices, PartialMatch match) {
        for (int i = 0; i < vertices.length; i++) {
            vertices[i] = match.image(queryVertices[i]);
        }
        return this;
    }

    GroupKey set(int index, int part) {
        vertices[index] = part;
        return this;
    }

    /** The group whose vertices lie in an array. */
    public static GroupKey at(int[] array, int from, int size) {
        GroupKey group = new GroupKey(size);
        System.arraycopy(array, from, group.vertices, 0, size);
        return group;
    }

    public GroupKey copy() {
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

    public int size() {
        return vertices.length;
    }

    public int vertex(int index) {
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
