import { type ByteLayout, ByteRows } from './byte-rows.js';

interface PacketLayout extends ByteLayout {
  packetColumn: number;
}

/** A pause of so many bytes' length usually has a deselect in it. */
const CONCLUSIVE_PAUSE = 4;

/** The SPI analyzer's own export: a row for each byte, and a Packet ID for each time that /CS was low. */
export class PacketRows extends ByteRows<PacketLayout> {
  private packet: string | null = null;
  private packetCount = 0;
  private hasPause = false;

  override finish(): number | null {
    super.finish();
    // The analyzer gives a packet its ID when /CS rises, and a cut hides whether it rose.
    const isOpen = this.packet === '' || this.notices.some(({ rule }) => rule === 'capture/truncated');
    if (isOpen) this.edges.flush(Number.POSITIVE_INFINITY);
    else if (this.edges.isSelected) this.edges.deselectBefore(Number.POSITIVE_INFINITY);
    if (this.packetCount === 1 && this.hasPause) {
      this.warnOnce(
        'one packet',
        'All bytes have one Packet ID, and were taken as one command although they come in bursts. ' +
          "Export Logic 2's data table, which shows each /CS edge, or the raw channels",
      );
    }
    return this.endNs;
  }

  /** In the ASCII radix a quote is written bare. */
  protected override split(text: string): string[] {
    const { dialect } = this.head;
    const cells = dialect.split(text);
    const isShort = !cells || this.layout.lanes.some(({ position }) => position >= cells.length);
    return isShort ? dialect.splitBare(text) : cells;
  }

  protected takeRow(cells: string[], line: number): void {
    const { packetColumn, byteNs } = this.layout;
    const packet = cells[packetColumn] ?? '';
    this.advance(line);
    if (packet === this.packet) this.hasPause ||= this.timeNs - this.byteStartNs > CONCLUSIVE_PAUSE * byteNs;
    else {
      if (this.packet === '') {
        this.warnOnce('no packet', `The bytes above line ${line} have no Packet ID, and were taken as one command`);
      }
      this.packet = packet;
      this.packetCount++;
      this.edges.select(this.timeNs);
    }
    this.transfer(cells, line, byteNs);
  }
}
