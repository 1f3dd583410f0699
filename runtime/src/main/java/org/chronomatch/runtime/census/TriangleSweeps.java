package org.chronomatch.runtime.census;

/**
 * Counts the motifs of three edges on one triangle. As in Paranjape, Benson and Leskovec, that costs its two lighter sides; and as in Gao
 * et al. (ICDE 2022), the third side is searched and not merged.
 */
final class TriangleSweeps implements TrianglePass.Motifs {
    private final Credits credits;
    private final Sweep sweep;

    TriangleSweeps(Reach reach, Credits credits) {
        this.credits = credits;
        sweep = new Sweep(reach);
    }

    @Override
    public void count(int u, int v, int w, Lane uv, Lane uw, Lane vw) {
        if (vw.size() >= Math.max(uv.size(), uw.size())) {
            countAtApex(u, v, w, uv, uw, vw);
        } else if (uw.size() >= uv.size()) {
            countAtApex(v, u, w, uv.turned(), vw, uw);
        } else {
            countAtApex(w, u, v, uw.turned(), vw.turned(), uv);
        }
    }

    private void countAtApex(int a, int b, int c, Lane ab, Lane ac, Lane bc) {
        sweep.count(ab, ac, bc, (arrangement, triples) -> add(arrangement, a, b, c, triples));
        sweep.count(ac, ab, bc.turned(), (arrangement, triples) -> add(arrangement, a, c, b, triples));
    }

    private void add(int arrangement, int a, int b, int c, long triples) {
        credits.add(Shape.TRIANGLE, arrangement, Credits.A, a, triples);
        credits.add(Shape.TRIANGLE, arrangement, Credits.B, b, triples);
        credits.add(Shape.TRIANGLE, arrangement, Credits.C, c, triples);
    }
}
