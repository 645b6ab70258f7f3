using System.Text;

namespace ZikaCluster.Models.Text;

/// <summary>The words that files use for the values of an enum: <c>LatinHypercube</c> is <c>latin-hypercube</c>.</summary>
internal static class Keywords
{
    public static string Of<T>(T value)
        where T : struct, Enum => OfName(value.ToString());

    public static string OfName(string name)
    {
        var word = new StringBuilder();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && word.Length > 0)
            {
                word.Append('-');
            }

            word.Append(char.ToLowerInvariant(letter));
        }

        return word.ToString();
    }

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Table<T>.Values.Keys;

    public static T? Parse<T>(string word)
        where T : struct, Enum => Table<T>.Values.TryGetValue(word, out T value) ? value : null;

    private static class Table<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<string, T> Values = Enum.GetValues<T>().ToDictionary(Of);
    }
}
