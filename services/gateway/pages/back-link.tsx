import type { VNode } from 'preact';
import { Icon } from './icon.js';

/** The way up, above a page's heading. */
export function BackLink({ href, label }: { href: string; label: string }): VNode {
  return (
    <a class="back" href={href}>
      <Icon name="left" />
      <span>{label}</span>
    </a>
  );
}
