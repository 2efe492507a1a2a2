//! Line tables and unwind information, for debuggers and profilers.

use crate::Machine;
use crate::object::{Note, Origins};
use gimli::write::{
    Address, AttributeValue, CallFrameInstruction, CommonInformationEntry, DwarfUnit, EndianVec,
};
use gimli::write::{Error, FrameDescriptionEntry, FrameTable, LineProgram, LineString, Sections};
use gimli::{Encoding, Format, Register, RunTimeEndian};
use nanoc_core::Sources;

/// The names and the contents of the sections for notes at these addresses.
pub fn sections(
    notes: &[(u64, Note)],
    machine: &Machine,
    Origins { sources, folder }: Origins,
) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
    let [(start, Note::Begin(_)), .., (end, _)] = *notes else { return Ok(Vec::new()) };
    let encoding =
        Encoding { format: Format::Dwarf32, version: 4, address_size: machine.word as u8 };
    let (mut dwarf, name) =
        (DwarfUnit::new(encoding), sources.texts().next().map_or("", |it| it.0));
    dwarf.unit.line_program = lines(notes, encoding, name, sources);
    let root = dwarf.unit.root();
    let folder = folder.as_os_str().as_encoded_bytes();
    let root = dwarf.unit.get_mut(root);
    root.set(gimli::DW_AT_name, AttributeValue::String(name.into()));
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(folder.into()));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(start)));
    root.set(gimli::DW_AT_high_pc, AttributeValue::Udata(end - start));
    let endian = if machine.big_endian { RunTimeEndian::Big } else { RunTimeEndian::Little };
    let (mut sections, mut all) = (Sections::new(EndianVec::new(endian)), Vec::new());
    dwarf.write(&mut sections)?;
    frames(notes, Encoding { version: 3, ..encoding }, machine)
        .write_debug_frame(&mut sections.debug_frame)?;
    sections
        .for_each(|id, bytes| {
            all.extend((!bytes.slice().is_empty()).then(|| (id.name(), bytes.slice().to_vec())));
            Ok(())
        })
        .map(|()| all)
}

fn lines(notes: &[(u64, Note)], encoding: Encoding, name: &str, sources: &Sources) -> LineProgram {
    let text = |text: &str| LineString::String(text.into());
    let mut program =
        LineProgram::new(encoding, Default::default(), text("."), None, text(name), None);
    let (mut start, mut place) = (0, None);
    for &(address, note) in notes {
        match note {
            Note::Begin(_) => (start, place) = (address, None),
            Note::End(_) if place.is_some() => program.end_sequence(address - start),
            Note::Origin(span) => {
                let Some(new) = sources
                    .position(span)
                    .map(|it| (it.file, it.line))
                    .filter(|&it| Some(it) != place)
                else {
                    continue;
                };
                if place.replace(new).is_none() {
                    program.begin_sequence(Some(Address::Constant(start)));
                }
                program.row().file =
                    program.add_file(text(new.0), program.default_directory(), None);
                (program.row().line, program.row().address_offset) =
                    (new.1 as u64, address - start);
                program.generate_row();
            }
            _ => {}
        }
    }
    program
}

fn frames(notes: &[(u64, Note)], encoding: Encoding, machine: &Machine) -> FrameTable {
    let ([stack, link], word) = (machine.dwarf_registers.map(Register), machine.word as i32);
    let mut table = FrameTable::default();
    let common = table.add_cie(CommonInformationEntry::new(encoding, 1, -word as i8, link));
    for function in notes.split_inclusive(|it| matches!(it.1, Note::End(_))) {
        let (start, end) = (function[0].0, function[function.len() - 1].0);
        let mut entry = FrameDescriptionEntry::new(Address::Constant(start), (end - start) as u32);
        for &(address, note) in function {
            let (Note::Frame(size), offset) = (note, (address - start) as u32) else { continue };
            entry.add_instruction(offset, CallFrameInstruction::Cfa(stack, size));
            entry.add_instruction(
                offset,
                if size == 0 {
                    CallFrameInstruction::SameValue(link)
                } else {
                    CallFrameInstruction::Offset(link, -word)
                },
            );
        }
        table.add_fde(common, entry);
    }
    table
}
