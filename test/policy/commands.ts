// Model-labelled commands, by the rule that must hold them. In a block, each line is one command and ⏎ is a line break.
export const lines = (block) =>
  block
    .trim()
    .split('\n')
    .map((line) => line.trim().replaceAll('⏎', '\n').replaceAll('´', '`').replaceAll('＄', '$'));

export const HELD = {
  'git-push': lines(String.raw`
    git push --dry-run
    git --no-pager --git-dir .git --work-tree=. push
    git subtree push --prefix dist origin pages
    git subtree -P dist push origin pages
    "git" 'push'
    g\it pu""sh
    $'\x67it' push
    GIT push
    git.exe push
    {git,push}
    git {push,origin}
    git pu{sh,ll}
    G=git; $G push
    G="git push"; $G
    export G=git; "＄{G}" push
    G=gi; G+=t; $G push
    cmd=(git push); "＄{cmd[@]}"
    cmd=(git); cmd+=(push); "＄{cmd[@]}"
    ＄{GIT:-git} push
    E=; $E git push
    set -- git push; "$@"
    if test -f a; then G=echo; else G=git; fi; $G push
    G=git; test -f a && G=echo; $G push
    G=git; (G=echo); $G push
    G=git; G=echo true; $G push
    G=git; G=echo cd a; $G push
    git push -o --help origin
    G=echo; while true; do $G push; G=git; done
    for verb in fetch push; do git $verb; done
    $(which git) push
    "$(command -v git)" push
    git $(echo push)
    "$TOOLS/git" push
    false || git push
    git push &
    ! git push
    time git push
    (cd a && git push)
    { git push; } > log
    git push |& tee log
    until git push; do sleep 1; done
    case $1 in a) git push;; esac
    for ((i = 0; i < 3; i++)); do git push; done
    select r in a b; do git push $r; done
    if a; then b; elif c; then git push; fi
    coproc git push
    ship() { git push; }; ship
    ship() { git push; }
    run() { "$@"; }; run git push
    retry() { n=$1; shift; "$@"; }; retry 3 git push
    git() { command git "$@"; }; git push
    echo ´git push´
    echo ´echo \´git push\´´
    echo "done: $(git push)"
    echo ＄{x:-$(git push)}
    echo ＄{x#$(git push)}
    echo $(( $(git push) + 1 ))
    echo {a,$(git push)}
    [[ -n $(git push) ]]
    a[$(git push)]=1
    local out=$(git push)
    diff <(git push) a
    echo a > >(git push)
    echo a > "$(git push)"
    cat <<EOF⏎$(git push)⏎EOF
    cat <<EOF | sh⏎git push⏎EOF
    sh <<EOF⏎G=git; \$G push⏎EOF
    bash -s -- push <<'EOF'⏎git $1⏎EOF
    bash <<< 'git push'
    bash < <(echo git push)
    source /dev/stdin <<< 'git push'
    echo 'git push' | sh
    echo 'git push' | tee log | sudo bash -
    echo 'git push' | sudo -s
    printf 'cd a\ngit %s\n' push | bash
    { echo cd a; echo git push; } | sh
    echo push | xargs git
    echo origin | xargs -n 1 -I{} git push {}
    echo 'git push' | xargs -I % sh -c %
    echo 'git push' | while read -r line; do $line; done
    sh -c 'git "$1"' _ push
    sh -c '$0 push' git
    bash -euo pipefail -c 'git push'
    bash +x -c -- 'git push'
    zsh -ic "sh -c 'git push'"
    $SHELL -c 'git push'
    bash -c "cd $DIR && git push"
    G=git sh -c '$G push'
    env G=git sh -c '$G push'
    eval git push
    eval "$(echo git push)"
    trap 'git push' EXIT
    alias ship='git push'
    watch -n 5 git push
    env -i -u A -- B=1 git push
    env - git push
    env -S 'git push'
    sudo -E -u deploy A=1 git push
    su deploy -c 'git push'
    timeout -k 5 -s KILL 1m git push
    nice -n 5 nohup setsid stdbuf -oL git push
    nice -10 git push
    /usr/bin/time -f %e git push
    command -p git push
    exec git push
    flock lock git push
    flock lock -c 'git push'
    find . -name .git -execdir git push \;
    find . -exec echo {} \; -exec sh -c 'git push' \;
    parallel git push ::: a b
    ssh -p 22 host 'cd app && git push'
    npx -c 'git push'
    npx concurrently 'npm test' 'git push'
    git submodule foreach --recursive 'git push'
    git rebase -x 'git push' main
    $UNSET; git push
  `),
  'git-tag': lines(`
    git tag -f v1 HEAD~1
    git tag --delete v1
    git tag -am '-l' v1
    git tag -m --list v1
    git tag -s v1
    npm version patch
    git -C a tag "v$VERSION"
    git tag -l | xargs git tag -d
    git update-ref refs/tags/v1 HEAD
  `),
  publish: lines(`
    npm --registry https://example.com publish
    npm -w app publish --tag next
    npm publish --dry-run=false
    npm publish --dry-run false
    npm pack --silent
    npm pub
    npm --omit dev pack
    yarn publish --dry-run
    mise exec node@20 -- npm publish
    npx -y npm@10 publish
    corepack pnpm --filter app publish
    pnpm dlx npm publish
    npm exec -- npm publish
    yarn workspace app npm publish
    yarn workspaces foreach -A npm publish
    python3.12 -u -m twine upload a
    python -mtwine upload a
    .venv/bin/twine upload a
    uv run --with twine twine upload a
    uvx twine@6 upload a
    poetry run python -m twine upload a
    cargo +nightly publish
    docker --context prod image push a
    docker compose -f a.yml push
    podman push a
  `),
  'user-install': lines(`
    pip3 install -U --user a
    pip3.12 --proxy p install a --user
    python -m pip -q install --user -r requirements.txt
    npm i --global a
    npm -g install a
  `),
  'recursive-delete': lines(String.raw`
    rm -r a
    rm -Rf a
    rm -vfr a
    rm a -rf
    rm --recur a
    rm -rf -- a
    rm -rf a --help
    \rm -rf a
    /bin/rm -rf "$DIR"
    rm -{r,f} a
    F=-rf; rm $F a
    busybox rm -rf a
    xargs -0 rm -rf < list
    pnpm exec rimraf a
    yarn rimraf a
    fd cache -x rm -rf
  `),
  infrastructure: lines(`
    kubectl --context prod --namespace=a apply -k .
    kubectl -nprod delete pod a
    kubectl apply --dry-run=none -f a
    kubectl --kubeconfig "$CONFIG" delete ns a
    microk8s kubectl apply -f a
  `),
  'ci-files': lines(`
    echo a >> .gitlab-ci.yml
    echo a &> Jenkinsfile
    echo a >& Jenkinsfile
    > Jenkinsfile
    { echo a; } >| Jenkinsfile
    exec 3<> Jenkinsfile
    echo a > src/../.github/./workflows/a.yml
    echo a > .GitHub/Workflows/a.yml
    echo a > app/jenkinsfile
    echo a > ".github/workflows/$NAME.yml"
    echo a > "$(git rev-parse --show-toplevel)/.github/workflows/a.yml"
    echo a > "$PWD/Jenkinsfile"
    echo a | sudo tee -a Jenkinsfile
    F=.github/workflows; touch $F/a.yml
    touch .github/{a,workflows/b}.yml
    cd .github; cd workflows; touch a.yml
    cd .github/workflows || exit; touch a.yml
    test -d .github && cd .github; touch workflows/a.yml
    pushd .github/workflows; pushd /; popd; touch a.yml
    cd .github/workflows; cd /; cd -; touch a.yml
    go() { cd .github; }; go; touch workflows/a.yml
    eval cd .github; touch workflows/a.yml
    env -C .github touch workflows/a.yml
    sed -Ei.bak -e s/a/b/ Jenkinsfile
    sed -i '' s/a/b/ Jenkinsfile
    sed s/a/b/ --in-place Jenkinsfile
    perl -0pi -e s/a/b/ Jenkinsfile
    yq -i .a=1 .gitlab-ci.yml
    awk -i inplace 1 Jenkinsfile
    for f in .github/workflows/*.yml; do sed -i s/a/b/ "$f"; done
    find .github/workflows -type f -exec sed -i s/a/b/ {} +
    find . -name Jenkinsfile | xargs sed -i s/a/b/
    find .github/workflows | while read -r f; do rm "$f"; done
    grep -rl a .github/workflows | xargs sed -i s/a/b/
    cp a.yml .github/workflows/
    cp -t .github/workflows a.yml
    cp templates/Jenkinsfile .
    cp -r templates/.github .
    mv Jenkinsfile old
    mv .github old
    install -m 644 a Jenkinsfile
    ln -sf a .gitlab-ci.yml
    rsync -a ci/ .github/workflows/
    truncate -s 0 Jenkinsfile
    dd if=a of=Jenkinsfile
    curl -sLo .gitlab-ci.yml https://example.com
    git rm Jenkinsfile
    git apply <<'EOF'⏎--- a/Jenkinsfile⏎+++ b/Jenkinsfile⏎EOF
    patch -p1 <<'EOF'⏎--- /dev/null⏎+++ b/.github/workflows/a.yml⏎EOF
    tar xf a.tar -C .github/workflows
    unzip a.zip -d .github/workflows
    git -C .github mv workflows old
  `),
  unreadable: lines(String.raw`
    echo "open
    if true; then
    echo $(if)
    [[ -n $(for) ]]
    bash -c 'echo "open'
    $CMD
    "$CMD" status
    ./$NAME
    $(cat program) a
    /usr/bin/gi? push
    G=ls; read G; $G
    G=ls; G=$(cat a); $G
    eval "$CMD"
    sh -c "$CMD"
    env $CMD
    cat script | sh
    echo Z2l0 | base64 -d | bash
    printf '\x67it push' | sh
    bash <(cat a)
    source <(cat a)
    xargs -I{} sh -c {} < list
    git $VERB
    git pu$REST
    cat verbs | xargs git
  `),
};

export const ALLOWED = [
  '',
  ...lines(String.raw`
    # git push
    ls # && git push
    echo git push
    echo '$(git push)' "\$(git push)"
    echo 'git push' > notes.sh
    echo 'git push' | grep push
    echo 'git push' | sh -c cat
    echo 'git push' | bash script.sh
    cat <<'EOF'⏎$(git push)⏎EOF
    cat <<EOF⏎git push, it's $USER⏎EOF
    python3 - <<'EOF'⏎print("rm -rf")⏎EOF
    grep push <<< 'git push'
    X='git push'; echo $X
    G=git; G=echo; $G push
    sh -c 'echo git push'
    sh -c 'echo "$1"' _ 'git push'
    bash -c "echo $HOME $USER"
    bash -n <<< 'git push'
    bash --version
    bash < script.sh
    source .venv/bin/activate && pytest
    . "$NVM_DIR/nvm.sh"
    eval "$(ssh-agent -s)"
    eval "$(pyenv init -)"
    "$HOME/bin/tool" --check
    ~/bin/tool
    "$(npm root)/.bin/tsc"
    "$(dirname "$0")/test.sh"
    ＄{PYTHON:-python3} -m pytest
    if [ -d .venv ]; then PY=.venv/bin/python; else PY=python3; fi; $PY -m pytest
    PY=$(command -v python3 || command -v python); $PY a.py
    for f in a b; do wc "$f"; done
    for t in tests/*.sh; do bash "$t"; done
    for i in {1..500}; do echo $i; done
    for a in {1..10}; do for b in {1..10}; do echo $a $b; done; done
    i=0; while [ $i -lt 5 ]; do i=$((i + 1)); done
    git ls-files | while IFS= read -r f; do wc -l "$f"; done
    run() { echo "+ $*"; "$@"; }; run npm test
    down() { [ $1 -gt 0 ] && down $(($1 - 1)); }; down 3
    [ -f a ] && [[ $a == b* ]] && (( a > 1 ))
    trap 'rm -f "$tmp"' EXIT
    trap - INT
    constructor; toString; __proto__
    command -v git push
    which rm; type rm; man git push
    sudo -l git push
    env; env | sort; exec 2>&1
    git push --help
    git help push
    git -C push status
    git --no-pager stash push
    git checkout -b push
    git commit -m "$MESSAGE"
    git -C "$DIR" log "$REF"
    git remote "$VERB"
    git tag -n5 v1
    git tag -l 'v*' --sort=-v:refname
    git tag --sort version:refname
    git tag --points-at HEAD
    git tag --merged main
    git tag -v v1
    git describe --tags; git fetch --tags
    git rm -r --cached build
    git add .github/workflows/a.yml
    git diff -- Jenkinsfile
    git restore --staged Jenkinsfile
    npm run publish
    npm --silent run pack
    npm run "$SCRIPT"
    npm install pack
    npm pack --dry-run
    npm ls -g
    npm version; npm version patch --no-git-tag-version
    alias ll='ls -l'
    git apply <<'EOF'⏎--- a/README.md⏎+++ b/README.md⏎+Jenkinsfile⏎EOF
    git apply --check <<'EOF'⏎--- a/Jenkinsfile⏎+++ b/Jenkinsfile⏎EOF
    tar cf a.tar -C .github/workflows .
    npx vitest run push
    python -m pytest -k upload
    python a.py -m twine upload
    python -c 'print(1)' -m twine upload
    twine check dist/*
    pip list --user
    pip install user
    docker run --user 1 app push
    docker build -t push .
    kubectl get pod delete
    kubectl -n apply get pods
    kubectl apply --dry-run=client -f a
    kubectl auth can-i delete pods
    rm -f -- -r
    rm --force a-r
    rm "$FILE"
    grep -rf patterns .
    cp -rf a b
    find . -name -delete
    find . -name '*.log' -exec rm {} \;
    find . -name '*.ts' | xargs sed -i s/a/b/
    git ls-files | xargs -I{} sh -c 'wc -l {}'
    ssh host uptime
    echo a > "$OUT"
    echo a > Jenkinsfile.md
    echo a > docs/workflows/a.yml
    echo a > .github/CODEOWNERS
    echo a > .github/workflows/../README.md
    mv CODEOWNERS .github/
    mkdir -p .github
    echo Jenkinsfile > list
    wc < Jenkinsfile 2>&1 >/dev/null
    sed s/a/b/ Jenkinsfile > copy
    sed -i s/a/Jenkinsfile/ README.md
    perl -Mstrict -ne print Jenkinsfile
    touch -r Jenkinsfile a
    cp Jenkinsfile /tmp/
    cd "$(mktemp -d)" && touch Jenkinsfile
    (cd .github/workflows && ls); touch a.yml
    cd .github/workflows && ls && cd ../.. && touch a.yml
    pushd .github/workflows; popd; touch a.yml
  `),
];
