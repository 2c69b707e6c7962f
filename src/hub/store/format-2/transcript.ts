export const PROMPT_INDEX = `
  CREATE INDEX transcript_prompts ON transcript (launch, seq, at) WHERE kind = 'prompt';
`;
