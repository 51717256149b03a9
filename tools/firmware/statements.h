/* What the statements of a firmware script share. */
#ifndef VLCD_FIRMWARE_STATEMENTS_H
#define VLCD_FIRMWARE_STATEMENTS_H

#include "firmware/loop.h"

#include <vlcd/tooling/script.h>

/* The script's context. */
typedef struct {
    cli_session *session;
    fw_machine *machine;
    vlcd_time now;
    bool checking; /* nothing runs and nothing is judged */
    uint64_t pictured;
} fw_operator;

/* Nothing is judged beyond --at either. */
bool fw_operator_judges(const fw_operator *self);
void fw_operator_wait(fw_operator *self, vlcd_time duration);
/* Records the present line's expectation. An unmet one gets the screen and the UART's last lines added. */
cli_check *fw_operator_judge(vlcd_script *script, cli_outcome outcome, const char *failure);
/* A quoted text as bytes. */
bool fw_script_bytes(vlcd_script *script, const char *quoted, uint8_t *bytes, size_t room, size_t *size);

/* Statements that act. */
bool fw_script_wait(vlcd_script *script);
bool fw_script_at(vlcd_script *script);
bool fw_script_pin(vlcd_script *script);
bool fw_script_analog(vlcd_script *script);
bool fw_script_press(vlcd_script *script);
bool fw_script_hold(vlcd_script *script);
bool fw_script_release(vlcd_script *script);
bool fw_script_turn(vlcd_script *script);
bool fw_script_send(vlcd_script *script);

/* Statements that look. */
bool fw_script_await(vlcd_script *script);
bool fw_script_await_serial(vlcd_script *script);
bool fw_script_await_screen(vlcd_script *script);
bool fw_script_expect_screen(vlcd_script *script);
bool fw_script_screenshot(vlcd_script *script);

#endif
