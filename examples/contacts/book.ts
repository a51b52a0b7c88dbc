// The address book, which lives in memory. Its people are made up.

/** What the form edits. */
export interface Fields {
  name: string;
  role: string;
  email: string;
  phone: string;
  city: string;
  notes: string;
}

export interface Contact extends Fields {
  id: number;
  isFavourite: boolean;
}

const LONGEST_LINE = 80;
const LONGEST_NOTES = 1000;
const TINTS = 6;

const people = [
  [
    'Amara Okafor',
    'Landscape architect',
    'Lagos',
    'Designing the roof garden. Prefers a call to a long email, and mornings to afternoons.',
  ],
  ['Bruno Carvalho', 'Pastry chef', 'Porto', 'Order the almond tart two days ahead.'],
  [
    'Chiyo Tanaka',
    'Type designer',
    'Kyoto',
    'Met at the letterpress fair. Sending samples of her new serif in spring.',
  ],
  ['Dmitri Volkov', 'Piano tuner', 'Tallinn', ''],
  ['Elena Marchetti', 'Marine biologist', 'Trieste', 'At sea for most of the summer.'],
  ['Farid Haddad', 'Documentary editor', 'Beirut', 'Has the spare key to the studio.'],
  ['Greta Lindqvist', 'Furniture maker', 'Malmö', 'The oak table is due in May.'],
  ['Hugo Beaumont', 'Bookseller', 'Lyon', ''],
  ['Isha Raman', 'Structural engineer', 'Chennai', 'Ask about the footbridge.'],
] as const;

const contacts: Contact[] = people.map(([name, role, city, notes], index) => {
  const email = `${name.toLowerCase().replace(' ', '.')}@example.com`;
  const phone = `+1 202 555 01${10 + index * 7}`;
  return { id: index + 1, name, role, city, notes, email, phone, isFavourite: index % 4 === 0 };
});

export function find(id: unknown): Contact | undefined {
  return contacts.find((contact) => `${contact.id}` === id);
}

/** The contacts whose name, role or city holds a text, by name. */
export function search(text: string): Contact[] {
  const wanted = text.trim().toLowerCase();
  return contacts
    .filter(({ name, role, city }) => `${name} ${role} ${city}`.toLowerCase().includes(wanted))
    .sort((left, right) => left.name.localeCompare(right.name));
}

export function add(fields: Fields): Contact {
  const contact = { ...fields, id: contacts.length + 1, isFavourite: false };
  contacts.push(contact);
  return contact;
}

/** A contact with what its avatar needs. */
export function withAvatar(contact: Contact): Contact & { initials: string; tint: number } {
  const initials = contact.name.split(/\s+/, 2).map(([letter]) => letter);
  return { ...contact, initials: initials.join('').toUpperCase(), tint: contact.id % TINTS };
}

/** The fields of a form's body. */
export function fieldsOf(body: Record<string, unknown> = {}): Fields {
  const text = (name: keyof Fields) => (typeof body[name] === 'string' ? body[name].trim() : '');
  return {
    name: text('name'),
    role: text('role'),
    email: text('email'),
    phone: text('phone'),
    city: text('city'),
    notes: text('notes'),
  };
}

/** What is wrong with each field, if anything. */
export function problemsOf(fields: Fields): Record<string, string> {
  const problems: Record<string, string> = {};
  if (fields.name === '') problems.name = 'Enter a name.';
  if (!/^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(fields.email)) problems.email = 'Enter a whole email address.';
  if (!/^[\d\s()+-]*$/.test(fields.phone)) problems.phone = 'Use digits, spaces and + ( ) - only.';
  for (const [name, text] of Object.entries(fields)) {
    const longest = name === 'notes' ? LONGEST_NOTES : LONGEST_LINE;
    if (text.length > longest) problems[name] = `Use at most ${longest} characters.`;
  }
  return problems;
}
