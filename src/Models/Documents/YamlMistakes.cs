using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Documents;

/// <summary>Finds why a text is not YAML, where the parser's own account would not help.</summary>
internal static partial class YamlMistakes
{
    // The parser looks ahead over every open bracket, which takes quadratic time.
    private const int MostOpenBrackets = 4 * Limits.FileNesting;
    private const char NonBreakingSpace = '\u00A0';

    /// <summary>Text from a file is shown on terminals, which would obey these.</summary>
    public static bool IsForbidden(char letter) => char.IsControl(letter) && letter is not ('\n' or '\t');

    /// <summary>Refuses what the parser would misread or choke on.</summary>
    public static void CheckBeforeParsing(SourceFile file)
    {
        int line = 1;
        int column = 0;
        int opened = 0;
        char previous = ' ';
        foreach (char letter in file.Text)
        {
            (line, column) = letter == '\n' ? (line + 1, 0) : (line, column + 1);
            var place = new Place(file.Name, line, column);
            if (IsForbidden(letter))
            {
                throw new RefusalException(place, Findings.ControlCharacter(letter));
            }

            if (previous == ':' && letter == NonBreakingSpace)
            {
                throw new RefusalException(place, Findings.NonBreakingSpace());
            }

            if (letter is '[' or '{')
            {
                opened++;
            }
            else if (letter is ']' or '}' && opened > 0)
            {
                opened--;
            }

            if (opened > MostOpenBrackets)
            {
                throw new RefusalException(place, Findings.FileNestedTooDeep());
            }

            previous = letter;
        }
    }

    /// <summary>Reports the likeliest cause of the parser's failure at a place.</summary>
    public static void Explain(SourceFile file, Place place, string? parserMessage, ProblemList problems)
    {
        string[] lines = file.Text.Split('\n');
        int first = Math.Clamp(place.Line, 1, lines.Length);
        if (lines[first - 1].StartsWith("```", StringComparison.Ordinal))
        {
            problems.Add(place, Findings.MarkdownFence());
            return;
        }

        if (lines.Skip(first - 1).Take(2).Any(SubscriptInBrackets().IsMatch))
        {
            problems.Add(place, Findings.SubscriptsInBrackets());
            return;
        }

        // The parser's own place for a tab can be many lines early.
        bool blamesTab = parserMessage?.Contains(" tab", StringComparison.Ordinal) == true;
        int last = blamesTab ? lines.Length : Math.Min(place.Line + 1, lines.Length);
        for (int line = first; line <= last; line++)
        {
            string text = lines[line - 1];
            int indent = text.Length - text.TrimStart().Length;
            int odd = text.AsSpan(0, indent).IndexOfAnyExcept(' ');
            if (odd >= 0 && indent < text.Length)
            {
                problems.Add(new Place(file.Name, line, odd + 1), Findings.BadIndent(text[odd]));
                return;
            }
        }

        problems.Add(place, Findings.InvalidYaml(parserMessage));
    }

    // A bracket straight after a name, with no quote before it, within YAML's own brackets.
    [GeneratedRegex("""(:\s+|-\s+|^\s*)[{\[](?:[^"']|"[^"]*"|'[^']*')*?\w\[""")]
    private static partial Regex SubscriptInBrackets();
}
