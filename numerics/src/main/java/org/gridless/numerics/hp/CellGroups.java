package org.gridless.numerics.hp;

/** Sorts cells into a few groups, so that neighbors are apart. */
final class CellGroups {
    private CellGroups() {}

    /** Each cell joins the group that is rarest among its neighbors and theirs. */
    static int[] of(CellSet cells, int count) {
        int[] groups = new int[cells.count()];
        for (int cell = 0; cell < groups.length; cell++) {
            int[] near = new int[count];
            for (int face : cells.facesOf[cell]) {
                int other = cells.pairs[face][0] + cells.pairs[face][1] - cell;
                near[groups[other]] += other < cell ? count : 0;
                for (int next : cells.facesOf[other]) {
                    int beyond = cells.pairs[next][0] + cells.pairs[next][1] - other;
                    near[groups[beyond]] += beyond < cell ? 1 : 0;
                }
            }
            groups[cell] = cell % count;
            for (int group = 0; group < count; group++) {
                groups[cell] = near[group] < near[groups[cell]] ? group : groups[cell];
            }
        }
        return groups;
    }
}
