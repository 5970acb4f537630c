namespace BridgeMonitor.Processing.Numerics;

/// <summary>The Hungarian method (Kuhn, 1955), by shortest augmenting paths.</summary>
internal static class Assignment
{
    /// <summary>A different column for each row, at the least total cost. There must be at least as many columns as rows, and costs are finite.</summary>
    public static int[] Solve(int rows, int columns, Func<int, int, double> cost)
    {
        // The extra column is where each new row starts its path.
        var (rowPrice, columnPrice, owner) = (new double[rows], new double[columns + 1], new int[columns + 1]);
        Array.Fill(owner, -1);
        for (var row = 0; row < rows; row++)
        {
            owner[columns] = row;
            Augment(cost, rowPrice, columnPrice, owner);
        }
        var chosen = new int[rows];
        for (var row = 0; row < rows; row++)
        {
            chosen[row] = Array.IndexOf(owner, row);
        }
        return chosen;
    }

    private static void Augment(Func<int, int, double> cost, double[] rowPrice, double[] columnPrice, int[] owner)
    {
        var start = owner.Length - 1;
        var (slack, from, visited) = (new double[owner.Length], new int[owner.Length], new bool[owner.Length]);
        Array.Fill(slack, double.PositiveInfinity);
        var at = start;
        while (owner[at] >= 0)
        {
            visited[at] = true;
            var next = start;
            for (var column = 0; column < start; column++)
            {
                if (!visited[column] && cost(owner[at], column) - rowPrice[owner[at]] - columnPrice[column] is var reduced && reduced < slack[column])
                {
                    (slack[column], from[column]) = (reduced, at);
                }
                next = !visited[column] && slack[column] < slack[next] ? column : next;
            }
            var step = slack[next];
            for (var column = 0; column <= start; column++)
            {
                if (visited[column])
                {
                    rowPrice[owner[column]] += step;
                    columnPrice[column] -= step;
                }
                else
                {
                    slack[column] -= step;
                }
            }
            at = next;
        }
        for (; at != start; at = from[at])
        {
            owner[at] = owner[from[at]];
        }
    }
}
