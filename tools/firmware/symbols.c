#include "firmware/symbols.h"

#include "firmware/function_names.h"

#include <dwarf.h>
#include <gelf.h>
#include <string.h>

enum { MAX_SCOPES = SYMBOLS_MAX_FRAMES, MAX_DEPTH = 64 };

/* The function at `address` or, if that is NULL, the one called `name`. */
static const char *find_symbol(const symbols *self, const char *name, uint32_t address, uint32_t *start)
{
    const char *best = NULL;
    GElf_Shdr header;
    GElf_Sym symbol;
    for (Elf_Scn *section = NULL; self->elf && (section = elf_nextscn(self->elf, section));) {
        Elf_Data *data = gelf_getshdr(section, &header) && header.sh_type == SHT_SYMTAB
                             ? elf_getdata(section, NULL)
                             : NULL;
        for (int i = 0; data && gelf_getsym(data, i, &symbol); i++) {
            const char *candidate = elf_strptr(self->elf, header.sh_link, symbol.st_name);
            symbol.st_value &= ~UINT64_C(1); /* Thumb's mark */
            bool inside = address >= symbol.st_value && address - symbol.st_value < symbol.st_size;
            if (candidate && GELF_ST_TYPE(symbol.st_info) == STT_FUNC &&
                (name ? !strcmp(name, candidate) : inside)) {
                best = candidate;
                *start = (uint32_t)symbol.st_value;
            }
        }
    }
    return best;
}

typedef struct {
    Dwarf_Die unit, functions[MAX_SCOPES]; /* the real function, then what is inlined into it */
    size_t count;
} scopes;

static void descend(scopes *found, Dwarf_Die *parent, uint32_t address, int depth)
{
    Dwarf_Die die;
    size_t before = found->count;
    for (bool more = depth < MAX_DEPTH && !dwarf_child(parent, &die); more && found->count == before;
         more = !dwarf_siblingof(&die, &die)) {
        int tag = dwarf_tag(&die);
        Dwarf_Addr low = 1;
        /* The linker leaves discarded functions at address 0, where the vectors really are. */
        bool kept = tag != DW_TAG_subprogram || dwarf_lowpc(&die, &low) || low;
        bool function = (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) && kept &&
                        dwarf_haspc(&die, address) > 0;
        if (function && found->count < MAX_SCOPES)
            found->functions[found->count++] = die;
        if (function || tag == DW_TAG_lexical_block || tag == DW_TAG_namespace)
            descend(found, &die, address, depth + 1);
    }
}

static bool find_scopes(const symbols *self, uint32_t address, scopes *found)
{
    found->count = 0;
    for (Dwarf_CU *unit = NULL; self->dwarf && !found->count &&
                                !dwarf_get_units(self->dwarf, unit, &unit, NULL, NULL, &found->unit, NULL);)
        descend(found, &found->unit, address, 0);
    return found->count;
}

void symbols_open(symbols *self, Elf *elf)
{
    *self = (symbols){elf, elf ? dwarf_begin_elf(elf, DWARF_C_READ, NULL) : NULL, false};
    uint32_t entry;
    scopes found;
    self->has_lines = find_symbol(self, "main", 0, &entry) && find_scopes(self, entry, &found);
}

void symbols_close(symbols *self)
{
    dwarf_end(self->dwarf);
}

static Dwarf_Word attribute_of(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word value = 0;
    dwarf_formudata(dwarf_attr(die, name, &attribute), &value);
    return value;
}

/* DWARF's plain name has no class. An optimised clone has its linkage name only in the symbol table. */
static fw_function_name name_of(const symbols *self, Dwarf_Die *function, uint32_t address)
{
    Dwarf_Attribute attribute;
    uint32_t start;
    const char *plain = dwarf_diename(function),
               *linked = dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
    if (!linked)
        linked = dwarf_formstring(dwarf_attr_integrate(function, DW_AT_MIPS_linkage_name, &attribute));
    if (!linked && dwarf_tag(function) == DW_TAG_subprogram)
        linked = find_symbol(self, NULL, address, &start);
    return fw_demangle(linked && (!plain || !strncmp(linked, "_Z", 2)) ? linked : plain ? plain : "?");
}

static symbols_frame frame_without_lines(const symbols *self, uint32_t address)
{
    uint32_t start = 0;
    const char *symbol = find_symbol(self, NULL, address, &start);
    fw_function_name name = fw_demangle(symbol ? symbol : "");
    symbols_frame frame = {.plumbing = fw_is_plumbing("", name.text), .main = !strcmp(name.text, "main")};
    if (symbol)
        vlcd_format(frame.text, sizeof frame.text, "%s+0x%x (0x%04x)", name.text, address - start, address);
    else
        vlcd_format(frame.text, sizeof frame.text, address >> 24 ? "0x%08x" : "0x%04x", address);
    return frame;
}

size_t symbols_frames(const symbols *self, uint32_t address, symbols_frame frames[SYMBOLS_MAX_FRAMES])
{
    scopes found;
    Dwarf_Line *row = find_scopes(self, address, &found) ? dwarf_getsrc_die(&found.unit, address) : NULL;
    if (!row) {
        frames[0] = frame_without_lines(self, address);
        return 1;
    }
    int line = 0;
    dwarf_lineno(row, &line);
    const char *file = dwarf_linesrc(row, NULL, NULL);
    Dwarf_Files *files = NULL;
    dwarf_getsrcfiles(&found.unit, &files, NULL);
    for (size_t i = 0; i < found.count; i++) {
        Dwarf_Die *function = &found.functions[found.count - 1 - i];
        fw_function_name name = name_of(self, function, address);
        file = file ? file : "?";
        for (const char *slash; (slash = strpbrk(file, "/\\"));)
            file = slash + 1;
        frames[i] =
            (symbols_frame){.plumbing = fw_is_plumbing(file, name.text), .main = !strcmp(name.text, "main")};
        vlcd_format(frames[i].text, sizeof frames[i].text, "%s:%d in %s", file, line, name.text);
        file = dwarf_filesrc(files, attribute_of(function, DW_AT_call_file), NULL, NULL);
        line = (int)attribute_of(function, DW_AT_call_line);
    }
    return found.count;
}
