namespace ZikaCluster.Models.Tables;

internal static class Commonest
{
    /// <summary>The number that occurs most often. Of several such it is the least, and of none it is 0.</summary>
    public static int Of(IEnumerable<int> numbers)
    {
        int commonest = 0;
        int mostTimes = 0;
        foreach ((int number, int times) in numbers.CountBy(number => number))
        {
            if (times > mostTimes || (times == mostTimes && number < commonest))
            {
                (commonest, mostTimes) = (number, times);
            }
        }

        return commonest;
    }
}
