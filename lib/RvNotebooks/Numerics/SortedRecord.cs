namespace RvNotebooks;

/// <summary>The latest so many values, from the lowest up.</summary>
internal sealed class SortedRecord(int capacity)
{
    private readonly Queue<double> inOrder = [];
    private readonly List<double> sorted = [];

    public int Count => sorted.Count;

    public double this[int index] => sorted[index];

    public void Add(double value)
    {
        inOrder.Enqueue(value);
        sorted.Insert(sorted.BinarySearch(value) is var at && at < 0 ? ~at : at, value);
        if (inOrder.Count > capacity)
        {
            sorted.RemoveAt(sorted.BinarySearch(inOrder.Dequeue()));
        }
    }
}
