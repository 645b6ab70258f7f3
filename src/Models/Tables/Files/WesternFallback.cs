using System.Text;

namespace ZikaCluster.Models.Tables;

/// <summary>
/// Reads the bytes that are not UTF-8 as Windows-1252. A long file may have its first accent far from its start.
/// </summary>
internal sealed class WesternFallback(Action onUse) : DecoderFallback
{
    // The longest run of bytes that a UTF-8 decoder gives up on at once.
    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(onUse);

    private sealed class Letters(Action onUse) : DecoderFallbackBuffer
    {
        private readonly Encoding _western = TextDecoder.Western;
        private string _letters = "";
        private int _next;

        public override int Remaining => _letters.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            onUse();
            (_letters, _next) = (_western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool canMove = _next > 0;
            _next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
