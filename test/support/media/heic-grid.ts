import { be, box, join } from './containers.js';

const fullBox = (type, ...content) => box(type, be(4, 0), ...content);

/** A HEIC as phones write it: a grid of `tiles`, which `hevcOf` gives, cut to `width` and `height`. */
export function heicGrid(tiles, { width, height, properties = [] }) {
  const [tile] = tiles;
  const [columns, rows] = [Math.ceil(width / tile.width), Math.ceil(height / tile.height)];
  // The grid is item 1, and the tiles follow it.
  const contents = [
    join(be(1, 0, 0, rows - 1, columns - 1), be(2, width, height)),
    ...tiles.map(({ coded }) => coded),
  ];
  const tileIds = tiles.map((_, index) => index + 2);
  const ofTiles = [box('hvcC', tile.config), fullBox('ispe', be(4, tile.width, tile.height))];
  const ofGrid = [fullBox('ispe', be(4, width, height)), ...properties];
  // Tiles are hidden, or each would count as a picture of its own.
  const item = (id, type) => box('infe', be(1, 2, 0, 0, Number(type !== 'grid')), be(2, id, 0), type, '\0');
  const start = (at) =>
    join(
      box('ftyp', 'heic', be(4, 0), 'mif1heic'),
      fullBox(
        'meta',
        fullBox('hdlr', be(4, 0), 'pict', Buffer.alloc(13)),
        fullBox('pitm', be(2, 1)),
        fullBox('iinf', be(2, contents.length), item(1, 'grid'), ...tileIds.map((id) => item(id, 'hvc1'))),
        fullBox('iref', box('dimg', be(2, 1, tiles.length, ...tileIds))),
        box(
          'iprp',
          box('ipco', ...ofTiles, ...ofGrid),
          fullBox(
            'ipma',
            be(4, contents.length),
            be(2, 1),
            be(1, ofGrid.length, ...ofGrid.map((_, index) => 0x83 + index)),
            ...tileIds.map((id) => join(be(2, id), be(1, 2, 0x81, 0x82))),
          ),
        ),
        fullBox(
          'iloc',
          be(1, 0x44, 0),
          be(2, contents.length),
          ...contents.map(({ length }, index) =>
            join(be(2, index + 1, 0, 1), be(4, (at += length) - length, length)),
          ),
        ),
      ),
    );
  return join(start(start(0).length + 8), box('mdat', ...contents));
}
