/* Entry to an exception and return from it, after the ARMv7-M Architecture Reference Manual. Unicorn has
 * neither. */
#include "stm32/chip.h"

#include <string.h>

enum {
    BASIC_WORDS = 8,
    FLOAT_WORDS = 18,
    FLOATS = 16,
    PC_WORD = 6,
    STATUS_WORD = 7,
    VTOR = 0xD08 / 4,
    SCR = 0xD10 / 4
};
enum { UNPRIVILEGED = 1, PROCESS_STACK = 2, FLOATS_ACTIVE = 4 }; /* in CONTROL */
enum { TO_PROCESS_STACK = 4, TO_THREAD = 8, NO_FLOATS = 0x10 };  /* in a return code */
enum { PADDED = 1 << 9, THUMB = 1 << 24, NUMBER = 0x1FF, SLEEP_ON_EXIT = 2, ENDLESS = 0xE7FE };
enum { ENTRY = 12, QUICKEST_RETURN = 10, CHAINING = 6 };

static const int stacked[PC_WORD] = {UC_ARM_REG_R0, UC_ARM_REG_R1,  UC_ARM_REG_R2,
                                     UC_ARM_REG_R3, UC_ARM_REG_R12, UC_ARM_REG_LR};

/* Of Unicorn's register writes, only this one makes it take notice of a change of mode. */
static void settle(const chip *self)
{
    chip_put(self, UC_ARM_REG_APSR_NZCV, chip_get(self, UC_ARM_REG_APSR_NZCV));
}

static void go_to_handler(chip *self, unsigned number)
{
    const uint8_t *entry = chip_bytes(self, self->system->r[VTOR] + 4 * number, 4);
    uint32_t handler = 0;
    if (entry)
        memcpy(&handler, entry, sizeof handler);
    const uint8_t *code = handler & 1 ? chip_bytes(self, handler - 1, 2) : NULL;
    if (!code || halfword_at(code) == ENDLESS) {
        vlcd_label name;
        vlcd_format(name.text, sizeof name.text, number < FIRST_IRQ ? "exception %u" : "IRQ %u",
                    number < FIRST_IRQ ? number : number - FIRST_IRQ);
        chip_crash(self, "an interrupt with no handler (%s), which came",
                   number == SYSTICK ? "SysTick" : name.text);
    }
    self->next = handler & ~1u;
    self->nvic.current = number;
    self->nvic.state[number] = (uint8_t)((self->nvic.state[number] & ENABLED) | ACTIVE);
    self->event = true;
    nvic_review(self);
}

/* The floating-point registers are saved at once. A real core puts that off, and so the fast bound is not
 * charged. */
void exception_enter(chip *self, unsigned number)
{
    uint32_t control = chip_get(self, UC_ARM_REG_CONTROL), sp = chip_get(self, UC_ARM_REG_SP),
             words[BASIC_WORDS + FLOAT_WORDS] = {0};
    bool floats = control & FLOATS_ACTIVE, from_thread = !self->nvic.current;
    uint32_t size = 4 * (BASIC_WORDS + (floats ? FLOAT_WORDS : 0)), frame = (sp - size) & ~7u;
    uint8_t *ram = chip_ram(self, frame, size);
    if (!ram) {
        chip_crash(self, "an interrupt with the stack pointer outside RAM (0x%08x), which came", sp);
        return;
    }
    for (int i = 0; i < PC_WORD; i++)
        words[i] = chip_get(self, stacked[i]);
    words[PC_WORD] = self->next;
    words[STATUS_WORD] = chip_get(self, UC_ARM_REG_XPSR) | (sp & 4 ? PADDED : 0);
    for (int i = 0; floats && i <= FLOATS; i++)
        words[BASIC_WORDS + i] = chip_get(self, i < FLOATS ? UC_ARM_REG_S0 + i : UC_ARM_REG_FPSCR);
    memcpy(ram, words, size);
    chip_put(self, UC_ARM_REG_SP, frame);
    chip_put(self, UC_ARM_REG_XPSR, THUMB | number);
    chip_put(self, UC_ARM_REG_CONTROL, control & UNPRIVILEGED);
    chip_put(self, UC_ARM_REG_LR,
             0xFFFFFFE1 | (floats ? 0 : NO_FLOATS) |
                 (!from_thread              ? 0
                  : control & PROCESS_STACK ? TO_THREAD | TO_PROCESS_STACK
                                            : TO_THREAD));
    settle(self);
    self->cycle += ENTRY + 2 * self->wait_states + (floats && !self->fast ? FLOAT_WORDS : 0);
    uint32_t broken_into = self->next;
    go_to_handler(self, number);
    if (from_thread)
        threads_suspend(self, frame);
    threads_call(self, broken_into, true);
}

/* Unicorn changes stacks only for privileged code in thread mode. */
static void restore_mode(chip *self, uint32_t code, uint32_t status)
{
    uint32_t unprivileged = chip_get(self, UC_ARM_REG_CONTROL) & UNPRIVILEGED;
    chip_put(self, UC_ARM_REG_CONTROL, 0);
    chip_put(self, UC_ARM_REG_XPSR, (status & ~(uint32_t)(PADDED | NUMBER)) | self->nvic.current);
    chip_put(self, UC_ARM_REG_CONTROL,
             unprivileged | (code & TO_PROCESS_STACK ? PROCESS_STACK : 0) |
                 (code & NO_FLOATS ? 0 : FLOATS_ACTIVE));
}

void exception_return(chip *self, uint32_t code)
{
    uint8_t *state = &self->nvic.state[self->nvic.current];
    *state = (uint8_t)((*state & ~ACTIVE) | (self->nvic.lines[self->nvic.current] ? PENDING : 0));
    chip_put(self, UC_ARM_REG_FAULTMASK, 0);
    nvic_review(self);
    if (self->nvic.due && !nvic_is_masked(self, true)) {
        chip_put(self, UC_ARM_REG_XPSR, THUMB | self->nvic.due);
        chip_put(self, UC_ARM_REG_LR, code);
        self->cycle += CHAINING + 2 * self->wait_states;
        go_to_handler(self, self->nvic.due);
        return;
    }
    uint32_t frame = chip_get(self, code & TO_PROCESS_STACK ? UC_ARM_REG_PSP : UC_ARM_REG_MSP),
             words[BASIC_WORDS + FLOAT_WORDS];
    uint32_t size = 4 * (BASIC_WORDS + (code & NO_FLOATS ? 0 : FLOAT_WORDS));
    const uint8_t *ram = chip_ram(self, frame, size);
    if (!ram) {
        chip_crash(self, "a return from an interrupt with the stack pointer outside RAM (0x%08x)", frame);
        return;
    }
    memcpy(words, ram, size);
    self->nvic.current = code & TO_THREAD ? 0 : words[STATUS_WORD] % EXCEPTIONS;
    restore_mode(self, code, words[STATUS_WORD]);
    for (int i = 0; i < PC_WORD; i++)
        chip_put(self, stacked[i], words[i]);
    for (int i = 0; !(code & NO_FLOATS) && i <= FLOATS; i++)
        chip_put(self, i < FLOATS ? UC_ARM_REG_S0 + i : UC_ARM_REG_FPSCR, words[BASIC_WORDS + i]);
    chip_put(self, UC_ARM_REG_SP, frame + size + (words[STATUS_WORD] & PADDED ? 4 : 0));
    settle(self);
    self->next = words[PC_WORD] & ~1u;
    self->cycle += self->fast ? QUICKEST_RETURN : ENTRY + self->wait_states + size / 4 - BASIC_WORDS;
    self->asleep = code & TO_THREAD && self->system->r[SCR] & SLEEP_ON_EXIT;
    threads_resume(self, frame, code & TO_THREAD);
}
