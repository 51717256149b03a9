/* Steps in a batch take short cuts; steps one by one do not. Both must come to the same. */
#include "harness.h"

enum { STEPS = 3000 };
static const char *const modules[] = {"16x2", "wh4004a", "wg12864a"};

static void make_traffic(vlcd_step *steps, uint64_t seed)
{
    uint32_t lines = 0, rare = VLCD_BIT(VLCD_RW) | VLCD_BIT(VLCD_E2) | VLCD_BIT(VLCD_RST);
    vlcd_time time = 0;
    for (size_t i = 0; i < STEPS; i++) {
        if (i % 3 == 0 || !random_below(&seed, 60))
            lines =
                (random_below(&seed, 1 << 17) & ~VLCD_BIT(VLCD_E) & (random_below(&seed, 20) ? ~rare : ~0u)) ^
                VLCD_BIT(VLCD_RST);
        time += random_below(&seed, 30) ? (100 + random_below(&seed, 60000)) * VLCD_NS
                                        : (1 + random_below(&seed, 300)) * VLCD_NS;
        uint32_t unknown = random_below(&seed, 40) ? (i ? steps[i - 1].levels.unknown : 0) : 0;
        unknown |= random_below(&seed, 200) ? 0 : VLCD_BIT(random_below(&seed, 17));
        steps[i] = (vlcd_step){time, {lines | (i % 3 == 1 ? VLCD_BIT(VLCD_E) : 0), unknown}};
    }
}

TEST_EACH(a_batch_is_judged_like_its_steps, 30)
{
    static vlcd_step steps[STEPS];
    make_traffic(steps, (uint64_t)_i);
    vlcd *whole = vlcd_open(modules[_i % 3], NULL, NULL), *single = vlcd_open(modules[_i % 3], NULL, NULL);
    vlcd_feed(whole, steps, STEPS);
    for (size_t i = 0; i < STEPS; i++)
        vlcd_feed(single, steps + i, 1);
    int width, height;
    const uint8_t *dots = vlcd_dots(whole, &width, &height);
    ck_assert_mem_eq(dots, vlcd_dots(single, NULL, NULL), (size_t)(width * height));
    ck_assert_int_eq(vlcd_finding_count(whole), vlcd_finding_count(single));
    for (size_t i = 0; i < vlcd_finding_count(whole); i++) {
        const vlcd_entry *ours = vlcd_entry_at(whole, i), *theirs = vlcd_entry_at(single, i);
        ck_assert_str_eq(ours->message, theirs->message);
        ck_assert_int_eq(ours->summary.count, theirs->summary.count);
        ck_assert_mem_eq(ours->wave, theirs->wave, theirs->wave_count * sizeof *ours->wave);
    }
    for (vlcd_rule_id limit = 0; limit < VLCD_LIMIT_COUNT; limit++) {
        ck_assert_int_eq(vlcd_margin_of(whole, limit).worst, vlcd_margin_of(single, limit).worst);
        ck_assert_int_eq(vlcd_margin_of(whole, limit).at, vlcd_margin_of(single, limit).at);
    }
    vlcd_close(whole);
    vlcd_close(single);
}
