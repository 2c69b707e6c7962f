/** The hidden command that the completion scripts call, so that they need no update when colab is upgraded. */
export const COMPLETE = '__complete';

/** Each script gives colab the words up to the cursor, and reads a line of "word, tab, description" for each offer. */
export const SCRIPTS: Record<string, string> = {
  bash: `_colab() {
  local line=\${COMP_LINE:0:COMP_POINT} words word _
  read -ra words <<< "$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  # Bash replaces only what follows the last colon or equals sign.
  local kept=\${words[\${#words[@]}-1]%"$2"}
  COMPREPLY=()
  while IFS=$'\\t' read -r word _; do
    printf -v word %q "\${word#"$kept"}"
    COMPREPLY+=("$word")
  done < <(colab ${COMPLETE} "\${words[@]:1}" 2>/dev/null)
}
complete -o default -F _colab colab`,

  zsh: `#compdef colab
_colab() {
  local -a offers=(\${(f)"$(colab ${COMPLETE} "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  offers=(\${\${\${offers//:/\\\\:}/$'\\t'/:}%:})
  _describe colab offers || _files
}
if [[ $funcstack[1] == _colab ]]; then _colab "$@"; else compdef _colab colab; fi`,

  fish: `function __colab_complete
    set -l typed (commandline -ct)
    set -l offers (colab ${COMPLETE} (commandline -opc)[2..-1] "$typed" 2>/dev/null)
    if set -q offers[1]
        printf '%s\\n' $offers
    else
        __fish_complete_path "$typed"
    end
end
complete -c colab -f -a '(__colab_complete)'`,
};
