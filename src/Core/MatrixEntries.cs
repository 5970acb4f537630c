namespace BridgeMonitor.Core;

/// <summary>A square sparse matrix as a file holds it, with both triangles filled in. Rows and columns count from 0.</summary>
internal sealed record MatrixEntries(int Size, IReadOnlyList<(int Row, int Column, double Value)> Entries);
