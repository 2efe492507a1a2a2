//! An object as a static executable: one segment of code, one of data, and a symbol table.

use crate::mir::Operand;
use crate::object::{Datum, Label, Line, Note, Object, Origins};
use crate::{Architecture, Machine};
use ::object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use ::object::{Endianness, elf};

const BASE: u64 = 0x1000_0000;

/// The largest page size of the targets.
const PAGE: u64 = 0x1_0000;

/// Where the code starts in the file, after the headers.
const CODE_OFFSET: u64 = 0x100;

/// The addresses of everything.
struct Layout {
    labels: Vec<u64>,
    /// Where the code, the data and the zeroed areas start and end.
    sections: [(u64, u64); 3],
    notes: Vec<(u64, Note)>,
}

fn lay_out<A: Architecture>(object: &Object<A>, machine: &Machine) -> Layout {
    let (word, mut notes) = (u64::from(machine.word), Vec::new());
    let mut labels = vec![0; object.statics.labels.names.len()];
    let mut here = BASE + CODE_OFFSET;
    for line in object.text.all() {
        match line {
            Line::Label(label) => labels[label.0 as usize] = here,
            Line::Instruction(instruction) => here += instruction.size(),
            Line::Align => here = here.next_multiple_of(machine.code_alignment.into()),
            Line::Note(note) => notes.push((here, *note)),
        }
    }
    // The data follows the code in the file, and is mapped a page further on.
    let (code_end, data) = (here, here.next_multiple_of(word) + PAGE);
    here = data;
    for datum in object.statics.data.all() {
        match datum {
            Datum::Label(label) => labels[label.0 as usize] = here,
            Datum::Word(_) => here += word,
            Datum::Bytes(bytes) => here += (bytes.len() as u64).next_multiple_of(word),
        }
    }
    let zeroed = here;
    for &(label, bytes) in &object.statics.zeroed {
        labels[label.0 as usize] = here;
        here += u64::from(bytes);
    }
    Layout {
        labels,
        notes,
        sections: [(BASE + CODE_OFFSET, code_end), (data, zeroed), (zeroed, here)],
    }
}

/// The code and the data, as they are in the file.
fn contents<A: Architecture>(object: &Object<A>, machine: &Machine, layout: &Layout) -> Vec<u8> {
    let (address, word) = (|label: Label| layout.labels[label.0 as usize], machine.word as usize);
    let mut bytes = Vec::new();
    for line in object.text.all() {
        let length = bytes.len();
        match line {
            Line::Instruction(it) => {
                it.encode(machine, layout.sections[0].0 + length as u64, &address, &mut bytes)
            }
            Line::Align => A::pad(
                length.next_multiple_of(machine.code_alignment as usize) - length,
                &mut bytes,
            ),
            Line::Label(_) | Line::Note(_) => {}
        }
    }
    for datum in object.statics.data.all() {
        bytes.resize(bytes.len().next_multiple_of(word), 0);
        let value = match *datum {
            Datum::Word(Operand::Constant(value)) => value as u64,
            Datum::Word(Operand::Address(label, offset)) => {
                address(label).wrapping_add_signed(offset.into())
            }
            Datum::Bytes(ref text) => {
                bytes.extend(text);
                continue;
            }
            _ => continue,
        };
        match machine.big_endian {
            true => bytes.extend(&value.to_be_bytes()[8 - word..]),
            false => bytes.extend(&value.to_le_bytes()[..word]),
        }
    }
    bytes.resize(bytes.len().next_multiple_of(word), 0);
    bytes
}

pub fn write<A: Architecture>(
    object: &Object<A>,
    machine: &Machine,
    origins: Origins,
) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let word = u64::from(machine.word);
    let layout = lay_out(object, machine);
    let debug = crate::dwarf::sections(&layout.notes, machine, origins)?;
    let (contents, mut file) = (contents::<A>(object, machine, &layout), Vec::new());
    let endianness = if machine.big_endian { Endianness::Big } else { Endianness::Little };
    let mut writer = Writer::new(endianness, word == 8, &mut file);

    writer.reserve_file_header();
    writer.reserve_program_headers(3);
    writer.reserve_until(CODE_OFFSET + contents.len() as u64);
    let offsets: Vec<_> =
        debug.iter().map(|(_, bytes)| writer.reserve(bytes.len() as u64, word)).collect();
    writer.reserve_null_section_index();
    let sections = [".text", ".data", ".bss"]
        .map(|name| (writer.add_section_name(name.as_bytes()), writer.reserve_section_index()));
    let debug_names: Vec<_> = debug
        .iter()
        .map(|(name, _)| {
            (writer.add_section_name(name.as_bytes()), writer.reserve_section_index()).0
        })
        .collect();
    writer.reserve_null_symbol_index();
    let mut symbols = Vec::new();
    for (name, &address) in object.statics.labels.names.iter().zip(&layout.labels) {
        if let (Some(name), Some(section)) =
            (name, layout.sections.iter().rposition(|it| it.0 <= address))
        {
            writer.reserve_symbol_index(Some(sections[section].1));
            symbols.push((writer.add_string(name.as_bytes()), section, address));
        }
    }
    symbols.sort_by_key(|it| it.2);
    writer.reserve_symtab_section_index();
    writer.reserve_strtab_section_index();
    writer.reserve_shstrtab_section_index();
    writer.reserve_symtab();
    writer.reserve_strtab()?;
    writer.reserve_shstrtab()?;
    writer.reserve_section_headers();

    writer.write_file_header(&FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: machine.elf_machine,
        e_entry: layout.labels[object.statics.anchors.entry.0 as usize],
        e_flags: elf::FileFlags(machine.elf_flags),
    })?;
    let [(_, code_end), (data, data_end), (_, end)] = layout.sections;
    for (p_type, p_flags, p_offset, p_vaddr, p_filesz, p_memsz) in [
        (elf::PT_LOAD, elf::PF_R | elf::PF_X, 0, BASE, code_end - BASE, code_end - BASE),
        (
            elf::PT_LOAD,
            elf::PF_R | elf::PF_W,
            data - BASE - PAGE,
            data,
            data_end - data,
            end - data,
        ),
        (elf::PT_GNU_STACK, elf::PF_R | elf::PF_W, 0, 0, 0, 0),
    ] {
        let (p_paddr, p_align) = (p_vaddr, if p_type == elf::PT_LOAD { PAGE } else { 16 });
        writer.write_program_header(&ProgramHeader {
            p_type,
            p_flags,
            p_offset,
            p_vaddr,
            p_paddr,
            p_filesz,
            p_memsz,
            p_align,
        });
    }
    writer.pad_until(CODE_OFFSET);
    writer.write(&contents);
    for (_, bytes) in &debug {
        writer.write_align(word);
        writer.write(bytes);
    }
    writer.write_null_symbol();
    for (index, &(name, section, st_value)) in symbols.iter().enumerate() {
        let end =
            symbols.get(index + 1).map_or(u64::MAX, |it| it.2).min(layout.sections[section].1);
        writer.write_symbol(&Sym {
            section: Some(sections[section].1.0),
            st_name: writer.string_offset(Some(name)),
            st_info: elf::SymbolInfo::new(
                elf::STB_LOCAL,
                if section == 0 { elf::STT_FUNC } else { elf::STT_OBJECT },
            ),
            st_other: Default::default(),
            st_shndx: Default::default(),
            st_value,
            st_size: end - st_value,
        });
    }
    writer.write_strtab();
    writer.write_shstrtab();
    writer.write_null_section_header();
    for (index, (start, end)) in layout.sections.into_iter().enumerate() {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(sections[index].0)),
            sh_type: if index == 2 { elf::SHT_NOBITS } else { elf::SHT_PROGBITS },
            sh_flags: elf::SHF_ALLOC | if index == 0 { elf::SHF_EXECINSTR } else { elf::SHF_WRITE },
            sh_addr: start,
            sh_offset: start - BASE - if index == 0 { 0 } else { PAGE },
            sh_size: end - start,
            sh_link: 0,
            sh_info: 0,
            sh_addralign: word,
            sh_entsize: 0,
        });
    }
    for ((name, sh_offset), (_, bytes)) in debug_names.into_iter().zip(offsets).zip(&debug) {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(name)),
            sh_type: elf::SHT_PROGBITS,
            sh_flags: Default::default(),
            sh_addr: 0,
            sh_offset,
            sh_size: bytes.len() as u64,
            sh_link: 0,
            sh_info: 0,
            sh_addralign: 1,
            sh_entsize: 0,
        });
    }
    writer.write_symtab_section_header(symbols.len() as u32 + 1);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    Ok(file)
}
