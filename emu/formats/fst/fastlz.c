/* FastLZ, levels 1 and 2, for which Debian has no library: runs of literals, and copies from earlier output.
 */
#include "formats/fst/fst.h"

enum { SHORT_REACH = 8191 };

bool vlcd_fastlz_unpack(const uint8_t *in, size_t in_size, uint8_t *out, size_t out_size)
{
    fst_bytes bytes = {NULL, in, in + in_size, false};
    bool second_level = in_size && *in >> 5 == 1;
    size_t done = 0;
    while (bytes.next < bytes.end) {
        unsigned control = fst_byte(&bytes) & (done ? 0xFF : 0x1F), more = 255;
        size_t length = control < 32 ? control + 1 : (control >> 5) + 2, back = 0;
        for (bool longer = control >> 5 == 7; longer; longer = second_level && more == 255)
            length += more = fst_byte(&bytes);
        if (control >= 32)
            back = (control & 31) * 256 + fst_byte(&bytes) + 1;
        if (second_level && back == SHORT_REACH + 1) {
            back += (size_t)fst_byte(&bytes) * 256;
            back += fst_byte(&bytes);
        }
        if (back > done || length > out_size - done)
            return false;
        for (; length; length--, done++)
            out[done] = back ? out[done - back] : fst_byte(&bytes);
    }
    return !bytes.overrun && done == out_size;
}
